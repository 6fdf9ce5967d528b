using AutoModels.Fitting;
using AutoModels.Glm.Counts;
using AutoModels.Lattice;
using AutoModels.Numerics;

namespace AutoModels.Glm.Prediction;

/// <summary>A GLM with a value for each parameter: its estimates, or one posterior draw.</summary>
/// <param name="Coefficients">The formula's, and then the exposure's.</param>
internal sealed record GlmPoint(double[] Coefficients, ResponseLaw Law)
{
    /// <param name="values">Laid out as the fit's rows are.</param>
    public static GlmPoint Of(GlmFit fit, double[] values)
    {
        int terms = fit.Coefficients.Count;
        int spread = fit.Parameters.ToList().FindIndex(row => row.Term is ParameterName.Variance or ThetaProfile.Name);
        return new(values[..terms], new(fit.State, spread < 0 ? 1 : values[terms + spread]));
    }

    /// <summary>Evenly spaced draws of a Bayesian fit, or the estimates of any other.</summary>
    public static GlmPoint[] Spanning(GlmFit fit, int most) =>
        fit.Result.Draws is { } draws
            ?
            [
                .. Sample
                    .EvenlySpaced(draws.Count, Math.Min(draws.Count, most))
                    .Select(draw => Of(fit, draws.Row(draw))),
            ]
            : [Of(fit, fit.Estimates)];
}
