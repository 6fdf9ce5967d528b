using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;
using AutoModels.Lattice.Constraints;
using AutoModels.Lattice.Counts;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Lattice.Simulation;
using AutoModels.Numerics;

namespace AutoModels.Lattice;

/// <summary>An auto-binomial or auto-Poisson model with known coefficients. It is drawn from by Gibbs sweeps.</summary>
public sealed class AutoCountModel : AutoModel
{
    private const int LeastSweeps = 30,
        LongestTrial = 500;
    private double[]? trials;
    private int? meeting;

    internal AutoCountModel(AutoModelState state, Design? design = null)
        : base(state, design) { }

    internal override double[]? Trials =>
        State.Trials is null ? null : trials ??= AutoCountFitter.EverySitesTrials(Data, State.Trials);

    private protected override string Title => Family == Family.Poisson ? "Auto-Poisson model" : "Auto-binomial model";

    private protected override IEnumerable<Detail> Details => Detail.Optional("Trials", State.Trials);

    private SiteDistribution Distribution => SiteDistribution.OfCounts(Trials);

    internal override double[] ConditionalMeans(double[] map, double[] coefficients)
    {
        (double[] field, SiteDistribution distribution) = (Design.LinearPredictor(coefficients), Distribution);
        double[] dependence = coefficients[Layout.Dependence];
        return
        [
            .. field.Select(
                (value, site) => distribution.Mean(value + Neighbourhood.Set.Pull(site, dependence, map), site)
            ),
        ];
    }

    internal override Func<IMapSampler> Samplers(DrawRequest request, double[]? held, Work work)
    {
        if (request.Sampler == Sampler.Perfect)
        {
            throw Errors.NotForThisModel(
                "The perfect sampler is for presence data. Counts are drawn by Gibbs sweeps: leave out -Sampler."
            );
        }

        int[] free = [.. Enumerable.Range(0, SiteCount).Where(site => held is null || double.IsNaN(held[site]))];
        Design.RequireComplete("Simulating", free);
        double[] start = held is null
                ? new double[SiteCount]
                : Array.ConvertAll(held, value => double.IsNaN(value) ? 0 : value),
            field = Design.LinearPredictor(State.Coefficients);
        var sampler = new MapSampler(
            this,
            new(Neighbourhood.Set, Distribution, free),
            field,
            start,
            request.Seed,
            Sweeps(request, work),
            work
        );
        return () => sampler;
    }

    internal override IReadOnlyList<string> Approximations(DrawRequest request)
    {
        int sweeps = Sweeps(request, new());
        return
        [
            $"This result is approximate: each map was drawn by {Phrase.Count(sweeps, "Gibbs sweep")}. In a trial, "
                + $"{Trial(sweeps)}.",
        ];
    }

    /// <summary>Whether a trial's chains met within the sweeps that the request's draws take.</summary>
    internal bool ForgetsItsStart(DrawRequest request) => Sweeps(request, new()) >= meeting && meeting <= LongestTrial;

    /// <summary>How the draws are made, for a summary.</summary>
    internal string Describe(DrawRequest request) =>
        $"{new SamplerChoice(Sweeps(request, new())).Describe()}; in a trial, {Trial(Sweeps(request, new()))}";

    internal override void CheckValidity(Work work)
    {
        base.CheckValidity(work);
        if (Trials is null && !ValidRegion.OfCompetition(Neighbourhood.Set).Contains(Dependence))
        {
            throw Errors.Unsupported(
                "InvalidModel",
                "An auto-Poisson model describes only competition. With Autocovariate "
                    + $"{Phrase.List(Dependence.Select(value => Phrase.Number(value)))} neighbours "
                    + "raise each other's counts without limit, "
                    + "so there is no distribution to draw from. Change its sign, or use -Family Binomial."
            );
        }
    }

    private protected override AutoModel With(AutoModelState state, Design design) => new AutoCountModel(state, design);

    private int Sweeps(DrawRequest request, Work work)
    {
        meeting ??= SweepsToMeet(work);
        return request.Sweeps ?? Math.Clamp(2 * meeting.Value, LeastSweeps, 2 * LongestTrial);
    }

    private string Trial(int sweeps) =>
        meeting > LongestTrial
            ? $"chains from opposite starts had NOT met after {LongestTrial} sweeps, "
                + "so the maps may remember their start: check that a larger -Sweeps gives the same"
            : "chains from opposite starts met after "
                + $"{Phrase.Count(meeting ?? 0, "sweep")}{(sweeps < meeting ? ", so raise -Sweeps" : "")}";

    // Two chains on the same random numbers, from empty and from full, have forgotten their starts once they are equal.
    private int SweepsToMeet(Work work)
    {
        (double[] field, SiteDistribution distribution, var random) = (
            Design.LinearPredictor(State.Coefficients),
            Distribution,
            new RandomSource(1)
        );
        double[][] maps =
        [
            new double[SiteCount],
            [
                .. field.Select(
                    (value, site) => double.IsNaN(value) ? 0 : Trials?[site] ?? Math.Ceiling(3 * Math.Exp(value))
                ),
            ],
        ];
        double[] dependence = Dependence;
        int sweeps = 0;
        while (++sweeps <= LongestTrial)
        {
            work.Report("Choosing the number of sweeps", sweeps, 0);
            foreach (double[] map in maps)
            {
                for (int site = 0; site < map.Length; site++)
                {
                    random.Restart(1, sweeps, site);
                    map[site] = double.IsNaN(field[site])
                        ? 0
                        : distribution.Draw(field[site] + Neighbourhood.Set.Pull(site, dependence, map), site, random);
                }
            }

            if (maps[0].AsSpan().SequenceEqual(maps[1]))
            {
                break;
            }
        }

        return sweeps;
    }

    private sealed class MapSampler(
        AutoCountModel model,
        GibbsSampler sampler,
        double[] field,
        double[] start,
        long seed,
        int sweeps,
        Work work
    ) : IMapSampler
    {
        public void Draw(long number, double[] map)
        {
            var random = new RandomSource(seed, number);
            double[] dependence = model.Dependence;
            start.CopyTo(map, 0);
            for (int sweep = 0; sweep < sweeps; sweep++)
            {
                work.CheckCancelled();
                sampler.Sweep(map, field, dependence, random);
            }
        }

        public void ConditionalMeans(double[] map, double[] means) =>
            model.ConditionalMeans(map, model.State.Coefficients).CopyTo(means, 0);
    }
}
