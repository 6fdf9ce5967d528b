using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;
using AutoModels.Lattice.Normal;
using AutoModels.Lattice.Simulation;
using AutoModels.Numerics;
using AutoModels.Numerics.Sparse;

namespace AutoModels.Lattice;

/// <summary>An auto-normal model with known coefficients. It is drawn from exactly.</summary>
public sealed class AutoNormalModel : AutoModel
{
    private NormalStructure? structure;

    internal AutoNormalModel(AutoModelState state, Design? design = null)
        : base(state, design) { }

    /// <summary>σ²: the variance of a site given its neighbours, before any factor of its own.</summary>
    public double Variance => State.Variance ?? 1;

    internal NormalStructure Structure => structure ??= new(Neighbourhood, State.VarianceColumn, new());

    private protected override string Title => TitleOf(Parameterisation);

    private protected override IEnumerable<Detail> Details =>
        [new("Variance", Phrase.Number(Variance) + (State.VarianceColumn is { } column ? $" times {column}" : ""))];

    internal static string TitleOf(Parameterisation parameterisation) =>
        IsCentred(parameterisation) ? "Auto-normal model (centred, CAR)" : "Auto-normal model (traditional)";

    internal static bool IsCentred(Parameterisation parameterisation) =>
        parameterisation != Parameterisation.Symmetric
            ? parameterisation == Parameterisation.Centred
            : throw Errors.Conflict(
                "-Parameterisation Symmetric is for presence data. An auto-normal model is Traditional or Centred."
            );

    internal override double[] ConditionalMeans(double[] map, double[] coefficients)
    {
        double[] means = Field(coefficients);
        LinearCombination.Add(means, 1, Structure.Conditional.Autocovariates(map), coefficients[Layout.Dependence]);
        return means;
    }

    internal override Func<IMapSampler> Samplers(DrawRequest request, double[]? held, Work work)
    {
        request.RefuseSampler("An auto-normal model");
        bool IsFree(int site) => held is null || double.IsNaN(held[site]);
        Design.RequireComplete(
            "Simulating",
            Enumerable.Range(0, SiteCount).Where(site => IsFree(site) || IsCentred(Parameterisation))
        );

        // Given the held sites, the others have the matching block of I − ηS as precision.
        SparseCholesky factor = Structure.Factor(Dependence, work, held is null ? null : IsFree)
            ?? throw NotPositiveDefinite(work);
        double[] known = [.. Enumerable.Range(0, SiteCount).Select(site => IsFree(site) ? 0 : held![site])];
        double[] mean = Structure.Standardised([
            .. ConditionalMeans(known, State.Coefficients).Select((value, site) => IsFree(site) ? value : 0),
        ]);
        factor.Solve(mean);
        var sampler = new MapSampler(this, factor, mean, held, request.Seed);
        return () => sampler;
    }

    internal override IReadOnlyList<string> Approximations(DrawRequest request) => [];

    internal override void CheckValidity(Work work)
    {
        Structure.Symmetry.Require("Or give a -VarianceColumn that balances them.");
        if (!Structure.IsPositiveDefinite(Dependence, work))
        {
            throw NotPositiveDefinite(work);
        }
    }

    private protected override AutoModel With(AutoModelState state, Design design) =>
        new AutoNormalModel(state, design);

    // Each site's mean when every neighbour is 0.
    private double[] Field(double[] coefficients)
    {
        double[] field = Design.LinearPredictor(coefficients);
        if (IsCentred(Parameterisation))
        {
            LinearCombination.Add(
                field,
                -1,
                Structure.Conditional.Autocovariates(field),
                coefficients[Layout.Dependence]
            );
        }

        return field;
    }

    private AutoModelsException NotPositiveDefinite(Work work) =>
        Errors.Unsupported(
            "InvalidModel",
            $"With Autocovariate {Phrase.List(Dependence.Select(value => Phrase.Number(value, 6)))}, "
                + "I - Autocovariate x W "
                + $"is not positive definite on {Data.Name}, so there is no distribution to draw from. "
                + (
                    Structure.FindRange(work) is { } range
                        ? $"The valid range there is {range}."
                        : $"Multiply them all by less than {Phrase.Number(Structure.ValidShare(Dependence, work))}."
                )
        );

    private sealed class MapSampler(
        AutoNormalModel model,
        SparseCholesky factor,
        double[] mean,
        double[]? held,
        long seed
    ) : IMapSampler
    {
        public void Draw(long number, double[] map)
        {
            (double spread, double[] spreads) = (Math.Sqrt(model.Variance), model.Structure.Spread);
            factor.Draw(new(seed, number), map);
            for (int site = 0; site < map.Length; site++)
            {
                map[site] =
                    held is null || double.IsNaN(held[site])
                        ? spreads[site] * (mean[site] + (spread * map[site]))
                        : held[site];
            }
        }

        public void ConditionalMeans(double[] map, double[] means) =>
            model.ConditionalMeans(map, model.State.Coefficients).CopyTo(means, 0);
    }
}
