using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Lattice;

namespace AutoModels.Survey;

/// <summary>Picks out the fits that map presence and absence.</summary>
internal static class PresenceFits
{
    /// <summary>The response, with NaN for unsurveyed, or an error if the fit is of another kind.</summary>
    /// <param name="action">What was asked for, to follow "cannot".</param>
    public static double[] Response(SpatialFit fit, string action) =>
        (fit is GlmFit glm ? glm.Family.IsBinomial() && glm.State.Trials is null : fit is IModelsPresence)
        && fit.Design.Response() is var response && Array.TrueForAll(response, value => value is 0 or 1 or double.NaN)
            ? response
            : throw Errors.Unsupported(
                "NotForThisModel",
                $"This fit ({fit.Model}) is not of presence and absence, so it cannot {action}. Use Invoke-GibbsMple, or Invoke-GlmFit -Family Logistic.");
}
