using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities.Telling;

namespace AutoModels.Charts.Findings;

/// <summary>Whether a fit is to be believed.</summary>
internal static class Soundness
{
    public static bool AllowsConclusions(this SpatialFit fit) => fit.IsValid && fit.Converged;

    public static bool RunsAway(this SpatialFit fit) => fit is IMayRunAway { RunsAway: true };

    /// <summary>Why its charts are not to be trusted, in a few words, or null if they are.</summary>
    public static string? Caveat(this SpatialFit fit) =>
        !fit.IsValid ? "Not a valid model"
        : !fit.Converged ? "Not converged"
        : fit.RunsAway() ? "The model's own maps run away from the data"
        : null;
}
