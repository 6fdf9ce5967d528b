using AutoModels.Covariance;
using AutoModels.Fitting.Posterior;
using AutoModels.Formulas;
using AutoModels.Geostatistics.Likelihood;

namespace AutoModels.Geostatistics.Samples;

/// <summary>A trend and a covariance that a posterior gives together.</summary>
/// <param name="Coefficients">In the formula's units.</param>
internal sealed record FieldDraw(FieldCovariance Covariance, double[] Coefficients);

/// <summary>A Bayesian fit's draws.</summary>
/// <param name="HasFlatTrend">Whether no coefficient has a prior, so that kriging integrates the trend out.</param>
internal sealed record FieldPosterior(int Count, Func<int, FieldDraw> At, bool HasFlatTrend)
{
    /// <param name="draws">The coefficients, and then the covariance's values.</param>
    public static FieldPosterior Of(DrawTable draws, int terms, FieldModel model, bool hasFlatTrend) =>
        new(draws.Count, draw => new(model.At(draws.Row(draw)[terms..]), draws.Row(draw)[..terms]), hasFlatTrend);

    /// <summary>At most this many, spread evenly through the chains.</summary>
    public FieldDraw[] Thinned(int most)
    {
        int kept = Math.Min(most, Count);
        return [.. Enumerable.Range(0, kept).Select(i => At((int)((i + 0.5) * Count / kept)))];
    }
}

/// <summary>
/// Samples with the model of their field, given or fitted: all that kriging and simulation start from.
/// </summary>
internal sealed record KnownField(Design Design, VariogramModel Variogram)
{
    /// <summary>The neighbours of each sample in Vecchia's approximation, or null if there is none.</summary>
    public int? Neighbours { get; init; }

    public FieldPosterior? Posterior { get; init; }
}
