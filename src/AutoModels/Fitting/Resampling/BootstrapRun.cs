using AutoModels.Fitting.Capabilities;

namespace AutoModels.Fitting.Resampling;

/// <summary>A stretch of bootstrap replicates, numbered from Request.Skip.</summary>
/// <param name="Replicates">Each replicate's coefficients and then parameters, or null where its refit failed.</param>
/// <param name="Warnings">Those of the fit's warnings that this run raised, and that another run replaces.</param>
internal sealed record BootstrapRun(
    DrawRequest Request,
    IReadOnlyList<double[]?> Replicates,
    IReadOnlyList<string> Warnings
);
