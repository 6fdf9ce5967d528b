using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Lattice;

namespace AutoModels.Storage.Format1;

// The auto-models.
internal static partial class Version1
{
    private sealed record AutoLogistic(
        SiteWeights Weights,
        Parameterisation Parameterisation,
        bool Firth,
        MapSampler? Sampler = null,
        double[]? Probabilities = null
    )
    {
        public AutoLogisticState ToLive(SpatialData[] tables) =>
            new(Weights.ToLive(tables), Parameterisation, Firth)
            {
                Sampler = new(Sampler?.GibbsSweeps),
                Probabilities = Probabilities,
            };
    }

    private sealed record MapSampler(int? GibbsSweeps = null);

    private sealed record AutoBinomial(SiteWeights Weights, string Trials)
    {
        public AutoBinomialState ToLive(SpatialData[] tables) => new(Weights.ToLive(tables), Trials);
    }

    private sealed record AutoPoisson(SiteWeights Weights, bool Unconstrained, bool ConstraintBinds)
    {
        public AutoPoissonState ToLive(SpatialData[] tables) =>
            new(Weights.ToLive(tables), Unconstrained, ConstraintBinds);
    }

    private sealed record AutoNormal(
        SiteWeights Weights,
        Parameterisation Parameterisation,
        string? VarianceColumn,
        Bounds? ValidRange,
        bool ConstraintBinds
    )
    {
        public AutoNormalState ToLive(SpatialData[] tables) =>
            new(Weights.ToLive(tables), Parameterisation, VarianceColumn, ValidRange?.ToLive(), ConstraintBinds);
    }

    private sealed record Bounds(double Lower, double Upper)
    {
        public ValidRange ToLive() => new(Lower, Upper);
    }

    private sealed record GivenAutoModel(
        string Formula,
        Family Family,
        Parameterisation Parameterisation,
        SiteWeights Weights,
        double[] Coefficients,
        Draws? Posterior = null,
        string? Trials = null,
        double? Variance = null,
        string? VarianceColumn = null
    )
    {
        public AutoModelState ToLive(SpatialData[] tables) =>
            new(Formula, Family, Parameterisation, Weights.ToLive(tables), Coefficients)
            {
                Posterior = Posterior?.ToLive(),
                Trials = Trials,
                Variance = Variance,
                VarianceColumn = VarianceColumn,
            };
    }
}
