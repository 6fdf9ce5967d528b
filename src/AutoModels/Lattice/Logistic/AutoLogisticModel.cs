using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Resampling;
using AutoModels.Formulas;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Lattice.Logistic.Seasons;
using AutoModels.Lattice.Simulation;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Lattice;

/// <summary>An autologistic model with known coefficients.</summary>
public sealed class AutoLogisticModel : AutoModel
{
    private SweepPlan? plan;
    private SeasonPanel? panel;

    internal AutoLogisticModel(AutoModelState state)
        : base(state, null) { }

    internal AutoLogisticModel(AutoModelState state, Design design)
        : base(state, design) { }

    /// <param name="coefficients">One for each of the design's terms, and then one for each neighbourhood.</param>
    internal AutoLogisticModel(
        Design design,
        NeighbourhoodWeight weights,
        Parameterisation parameterisation,
        double[] coefficients
    )
        : base(new(design.Formula.Text, Family.Logistic, parameterisation, weights, coefficients), design) { }

    internal SweepPlan Plan => plan ??= new(Neighbourhood);

    /// <summary>Null for a model of one map.</summary>
    internal SeasonPanel? Panel =>
        State.Seasons is null ? null : panel ??= new(Design.Formula, Data, State.Seasons, Parameterisation);

    private protected override string Title => TitleOf(Parameterisation);

    private protected override IEnumerable<Detail> Details =>
        Detail.Optional("Seasons", Panel is null ? null : SeasonDoubts.Describe(Panel));

    internal static string TitleOf(Parameterisation parameterisation) =>
        $"Autologistic model ({parameterisation.ToString().ToLowerInvariant()})";

    /// <summary>
    /// The log odds at each site when every neighbour is absent: xβ − Σ η W c. Scalar, so that draws are the same on
    /// any processor.
    /// </summary>
    internal double[] Field(ReadOnlySpan<double> coefficients) => Field(Design, Neighbourhood.Set, coefficients);

    /// <summary>The same at other sites.</summary>
    internal double[] Field(Design design, NeighbourhoodSet weights, ReadOnlySpan<double> coefficients)
    {
        double[] field = design.LinearPredictor(coefficients);
        if (Parameterisation != Parameterisation.Traditional)
        {
            double[] centres = new double[field.Length];
            for (int site = 0; site < field.Length; site++)
            {
                centres[site] = Parameterisation.FixedCentre() ?? LogisticCurve.Probability(field[site]);
            }

            double[] dependence = coefficients[Layout.Dependence].ToArray();
            for (int site = 0; site < field.Length; site++)
            {
                field[site] -= weights.Pull(site, dependence, centres);
            }
        }

        return field;
    }

    /// <summary>An error if a site that is to be drawn has no log odds.</summary>
    internal static void RequireField(Design design, NeighbourhoodSet weights, double[] field, double[]? held)
    {
        for (int site = 0; site < field.Length; site++)
        {
            if (double.IsNaN(field[site]) && (held is null || double.IsNaN(held[site])))
            {
                design.RequireComplete("Simulating", [site, .. weights.Links.NeighboursOf(site)]);
            }
        }
    }

    /// <summary>The coefficients of one draw, which for a Bayesian fit come from its posterior.</summary>
    internal double[] CoefficientsOf(long seed, long number) =>
        CoefficientsOf(State.Coefficients, State.Posterior, seed, number);

    /// <inheritdoc cref="CoefficientsOf(long, long)"/>
    internal static double[] CoefficientsOf(double[] estimates, DrawTable? posterior, long seed, long number) =>
        posterior?.Row(new RandomSource(seed, number, -1).Next(posterior.Count))[..estimates.Length] ?? estimates;

    /// <summary>The table's responses, with NaN for those that it lacks.</summary>
    internal double[] StartingResponses() => KnownResponses() ?? Vectors.Filled(SiteCount, double.NaN);

    /// <summary>The terms, had the responses been these. Only lags change.</summary>
    internal Design DesignGiven(double[] map)
    {
        if (Panel is null || map.AsSpan().SequenceEqual(StartingResponses()))
        {
            return Design;
        }

        SpatialData lagged = Panel.Lagged(Panel.Lags.WithResponse(Data, map), Neighbourhood.Set);
        return Design.On(Data.WithColumns(Panel.Lags.Names.Select(lagged.Column)));
    }

    /// <summary>Each site's probability of presence given its neighbours in the map.</summary>
    internal static void ConditionalProbabilities(
        NeighbourhoodSet weights,
        double[] field,
        double[] dependence,
        double[] map,
        double[] probabilities
    )
    {
        for (int site = 0; site < probabilities.Length; site++)
        {
            probabilities[site] = field[site] + weights.Pull(site, dependence, map);
        }

        LogisticCurve.ToProbabilities(probabilities);
    }

    internal override double[] ConditionalMeans(double[] map, double[] coefficients)
    {
        double[] probabilities = new double[map.Length];
        ConditionalProbabilities(
            Neighbourhood.Set,
            Field(DesignGiven(map), Neighbourhood.Set, coefficients),
            coefficients[Layout.Dependence],
            map,
            probabilities
        );
        return probabilities;
    }

    internal override Func<IMapSampler> Samplers(DrawRequest request, double[]? held, Work work)
    {
        if (Panel is not null)
        {
            return SeasonSampler.Makers(this, request, held, work);
        }

        var choice = SamplerChoice.Of(request);
        double[] field = Field(State.Coefficients);
        RequireField(Design, Neighbourhood.Set, field, held);
        SweepPlan shared = Plan;
        return () => new MapSampler(this, new(shared, choice, work), request.Seed, field, held);
    }

    internal override IReadOnlyList<string> Approximations(DrawRequest request) => SamplerChoice.Of(request).Warnings();

    internal override IEnumerable<string> DoubtsGiven(double[]? held) =>
        Panel is null ? [] : SeasonDoubts.OfDraws(Panel, SeasonSampler.WithStarts(this, held));

    // The table's lags are those of the data, and would be wrong beside a draw.
    internal override DrawnResponse Destination()
    {
        DrawnResponse destination = base.Destination();
        SpatialData blank = destination.Blank;
        return Panel is null
            ? destination
            : destination with
            {
                Blank = blank.With(columns: [.. blank.Columns.ExceptBy(Panel.Lags.Names, column => column.Name)]),
            };
    }

    private protected override NeighbourhoodWeight WeightsOn(SpatialData sites, Work work)
    {
        if (State.Seasons is not { } seasons)
        {
            return base.WeightsOn(sites, work);
        }

        SeasonPanel.RequireStart(Design.Formula, sites, seasons.Time);
        var moved = new SeasonPanel(Design.Formula, sites, seasons, Parameterisation);
        return moved.WithLags(base.WeightsOn(moved.Data, work));
    }

    private protected override AutoModel With(AutoModelState state, Design design) =>
        new AutoLogisticModel(state, design);

    private sealed class MapSampler : IMapSampler
    {
        private readonly AutoLogisticModel model;
        private readonly BinarySampler sampler;
        private readonly long seed;
        private readonly double[]? held;
        private double[] field;
        private double[] dependence;

        public MapSampler(AutoLogisticModel model, BinarySampler sampler, long seed, double[] field, double[]? held)
        {
            (this.model, this.sampler, this.seed, this.field, this.held, dependence) = (
                model,
                sampler,
                seed,
                field,
                held,
                model.Dependence
            );
            sampler.Set(field, dependence, held);
        }

        public void Draw(long number, double[] map)
        {
            ChooseCoefficients(number);
            sampler.Draw(seed, number, map);
        }

        public Column DrawColumn(long number, string name, int siteCount)
        {
            ChooseCoefficients(number);
            return Column.OfPresences(name, sampler.DrawPacked(seed, number));
        }

        public void ConditionalMeans(double[] map, double[] means) =>
            ConditionalProbabilities(model.Neighbourhood.Set, field, dependence, map, means);

        private void ChooseCoefficients(long number)
        {
            if (model.State.Posterior is not null)
            {
                double[] coefficients = model.CoefficientsOf(seed, number);
                field = model.Field(coefficients);
                dependence = coefficients[model.Layout.Dependence];
                sampler.Set(field, dependence, held);
            }
        }
    }
}
