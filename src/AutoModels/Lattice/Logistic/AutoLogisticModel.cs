using AutoModels.Data.Tables;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Lattice.Simulation;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Lattice;

/// <summary>An autologistic model with known coefficients.</summary>
public sealed class AutoLogisticModel : AutoModel
{
    private SweepPlan? plan;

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

    private protected override string Title => TitleOf(Parameterisation);

    internal static string TitleOf(Parameterisation parameterisation) =>
        $"Autologistic model ({parameterisation.ToString().ToLowerInvariant()})";

    /// <summary>
    /// The log odds at each site when every neighbour is absent: xβ − Σ η W c. Scalar, so that draws are the same on
    /// any processor.
    /// </summary>
    internal double[] Field(ReadOnlySpan<double> coefficients)
    {
        double[] field = Design.LinearPredictor(coefficients);
        if (Parameterisation != Parameterisation.Traditional)
        {
            double[] centres =
                Parameterisation == Parameterisation.Centred
                    ? Array.ConvertAll(field, LogisticCurve.Probability)
                    : Array.ConvertAll(field, _ => 0.5);
            double[] dependence = coefficients[Layout.Dependence].ToArray();
            for (int site = 0; site < field.Length; site++)
            {
                field[site] -= Neighbourhood.Set.Pull(site, dependence, centres);
            }
        }

        return field;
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
            Field(coefficients),
            coefficients[Layout.Dependence],
            map,
            probabilities
        );
        return probabilities;
    }

    internal override Func<IMapSampler> Samplers(DrawRequest request, double[]? held, Work work)
    {
        var choice = SamplerChoice.Of(request.Sampler, request.Sweeps);
        double[] field = Field(State.Coefficients);
        for (int site = 0; site < field.Length; site++)
        {
            if (double.IsNaN(field[site]) && (held is null || double.IsNaN(held[site])))
            {
                Design.RequireComplete("Simulating", [site, .. Neighbourhood.Matrix.NeighboursOf(site)]);
            }
        }

        SweepPlan shared = Plan;
        return () => new MapSampler(this, new(shared, choice, work), request.Seed, field, held);
    }

    internal override IReadOnlyList<string> Approximations(DrawRequest request) =>
        SamplerChoice.Of(request.Sampler, request.Sweeps).Warnings();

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
            if (model.State.Posterior is { } posterior)
            {
                double[] coefficients = posterior.Row(new RandomSource(seed, number, -1).Next(posterior.Count))[
                    ..model.State.Coefficients.Length
                ];
                field = model.Field(coefficients);
                dependence = coefficients[model.Layout.Dependence];
                sampler.Set(field, dependence, held);
            }
        }
    }
}
