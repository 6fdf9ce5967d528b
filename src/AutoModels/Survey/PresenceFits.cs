using AutoModels.Fitting;

namespace AutoModels.Survey;

/// <summary>Picks out the fits that map presence and absence.</summary>
internal static class PresenceFits
{
    /// <summary>Each known state, with NaN for the others, or an error if the fit is of another kind.</summary>
    /// <param name="action">What was asked for, to follow "cannot".</param>
    public static double[] Response(SpatialFit fit, string action) =>
        fit is OccupancyFit visits ? visits.Study.Known()
        : fit.ModelsPresence ? fit.Design.Response()
        : throw Errors.NotForThisModel(
            $"This fit ({fit.Model}) is not of presence and absence, so it cannot {action}. Use "
                + "Invoke-AutoLogisticFit, Invoke-GibbsMple, or Invoke-GlmFit -Family Logistic."
        );
}
