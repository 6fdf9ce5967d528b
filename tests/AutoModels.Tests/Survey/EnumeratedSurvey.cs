using AutoModels.Data;
using AutoModels.Lattice;
using AutoModels.Numerics;
using AutoModels.Numerics.Optimising;
using AutoModels.Tests.Lattice.Logistic;

namespace AutoModels.Tests.Survey;

/// <summary>
/// Copies of a ragged grid of seven sites, surveyed in part or by visits that may miss. The likelihood comes from
/// listing every map, and uses none of the engine.
/// </summary>
internal sealed class EnumeratedSurvey
{
    public const int Sites = 7;
    private const int Maps = 1 << Sites;
    private static readonly int[] X = [0, 1, 2, 0, 1, 2, 1];
    private static readonly int[] Y = [0, 0, 0, 1, 1, 1, 2];
    private static readonly double[] U = [0.9, -1, 0.4, 0, -1.3, 1.1, 0.5];
    private readonly Parameterisation parameterisation;
    private readonly int directions;
    private readonly bool misses;

    // By visit, and then by row.
    private readonly double[][] seen;
    private readonly double[][] wind;

    /// <param name="directions">1, or 2 for one η across and another up.</param>
    /// <param name="misses">Whether there are three imperfect visits, in place of one perfect one.</param>
    public EnumeratedSurvey(int copies, Parameterisation parameterisation, int directions, bool misses, double skipped)
    {
        this.parameterisation = parameterisation;
        this.directions = directions;
        this.misses = misses;
        Truth = [-0.6, 0.7, .. Enumerable.Repeat(0.6, directions), .. misses ? [0.3, -0.8] : Array.Empty<double>()];
        var random = new RandomSource(5);
        var maps = new MathNet.Numerics.Distributions.Categorical(MapChances(Truth), random);
        int[] drawn = [.. maps.Samples().Take(copies)];
        double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, copies * Sites).Select(value)];
        double See(int row, double chance) =>
            random.NextDouble() < skipped ? double.NaN
            : random.NextDouble() < chance ? EnumeratedModel.Bit(drawn[row / Sites], row % Sites)
            : 0;
        wind = [.. Enumerable.Range(0, misses ? 3 : 1).Select(_ => Each(_ => random.NextNormal()))];
        seen = Array.ConvertAll(wind, own => Each(row => See(row, Detection(Truth, own[row]))));
        Table = RandomGrids.Table([
            ("x", Each(row => X[row % Sites])),
            ("y", Each(row => Y[row % Sites])),
            ("u", Each(row => U[row % Sites])),
            ("plot", Each(row => row / Sites)),
            .. seen.Select((values, visit) => (misses ? $"seen{visit + 1}" : "seen", values)),
            .. wind.Select((values, visit) => ($"wind{visit + 1}", values)),
        ]);
    }

    /// <summary>The intercept, the effect of u, each η, and then any two terms of detection.</summary>
    public double[] Truth { get; }

    public SpatialData Table { get; }

    private int Copies => Table.SiteCount / Sites;

    public double MinusLogLikelihood(double[] theta)
    {
        double[] prior = MapChances(theta);
        return -Enumerable.Range(0, Copies).Sum(copy => Math.Log(Joint(theta, prior, copy).Sum()));
    }

    /// <summary>The maximum, with one coefficient held at its start if it is named.</summary>
    public Minimum Maximise(double[] start, int held = -1)
    {
        double[] Bounds(double free) => [.. start.Select((value, term) => term == held ? value : free)];
        var options = new SearchOptions
        {
            Lower = Bounds(double.NegativeInfinity),
            Upper = Bounds(double.PositiveInfinity),
            Tolerance = 1e-7,
        };
        return Optimiser.Minimise(FiniteDifferences.WithGradient(MinusLogLikelihood), start, options, new());
    }

    /// <summary>Each row's chance of being occupied given the data, and the variance of their total.</summary>
    public (double[] Chances, double Variance) Given(double[] theta)
    {
        double[] prior = MapChances(theta);
        double[] chances = new double[Table.SiteCount];
        double variance = 0;
        for (int copy = 0; copy < Copies; copy++)
        {
            double[] joint = Joint(theta, prior, copy);
            double Mean(Func<int, double> ofMap) => joint.Select((mass, map) => mass * ofMap(map)).Sum() / joint.Sum();
            for (int site = 0; site < Sites; site++)
            {
                chances[(copy * Sites) + site] = Mean(map => EnumeratedModel.Bit(map, site));
            }

            variance += Mean(map => Math.Pow(int.PopCount(map), 2)) - Math.Pow(Mean(map => int.PopCount(map)), 2);
        }

        return (chances, variance);
    }

    private static double Logistic(double logit) => 1 / (1 + Math.Exp(-logit));

    private double Detection(double[] theta, double speed) => misses ? Logistic(theta[^2] + (theta[^1] * speed)) : 1;

    private double[] MapChances(double[] theta)
    {
        double[] linear = Array.ConvertAll(U, u => theta[0] + (theta[1] * u));
        Func<double, double> centre = EnumeratedModel.Centre(parameterisation);
        double[] energies = new double[Maps];
        for (int site = 0; site < Sites; site++)
        {
            IEnumerable<int> touching = Enumerable
                .Range(0, Sites)
                .Where(other => Math.Abs(X[site] - X[other]) + Math.Abs(Y[site] - Y[other]) == 1);
            (int Site, double Eta, double Centre)[] neighbours =
            [
                .. touching.Select(other =>
                    (other, theta[Y[site] == Y[other] ? 2 : 1 + directions], centre(linear[other]))
                ),
            ];
            for (int map = 0; map < Maps; map++)
            {
                double pull = neighbours.Sum(other =>
                    other.Eta * ((EnumeratedModel.Bit(map, other.Site) / 2.0) - other.Centre)
                );
                energies[map] += EnumeratedModel.Bit(map, site) * (linear[site] + pull);
            }
        }

        double total = energies.Sum(Math.Exp);
        return Array.ConvertAll(energies, energy => Math.Exp(energy) / total);
    }

    /// <summary>The chance of each map of one copy together with what was seen there.</summary>
    private double[] Joint(double[] theta, double[] prior, int copy)
    {
        double[] joint = [.. prior];
        for (int site = 0; site < Sites; site++)
        {
            int row = (copy * Sites) + site;
            double[] byState = [1, 1];
            for (int visit = 0; visit < seen.Length; visit++)
            {
                if (seen[visit][row] is var result and (0 or 1))
                {
                    double chance = Detection(theta, wind[visit][row]);
                    byState[0] *= 1 - result;
                    byState[1] *= result == 1 ? chance : 1 - chance;
                }
            }

            for (int map = 0; map < Maps; map++)
            {
                joint[map] *= byState[(map >> site) & 1];
            }
        }

        return joint;
    }
}
