using AutoModels.Charts.Maps.Layers;

namespace AutoModels.Charts;

/// <summary>What the user asked to see. What is null or empty is left to the thing that is drawn.</summary>
internal sealed record ChartRequest
{
    public ChartKind? Kind { get; init; }

    public IReadOnlyList<string> Columns { get; init; } = [];

    public IReadOnlyList<string> Terms { get; init; } = [];

    public string? Replicate { get; init; }

    public MapStyle Style { get; init; } = new();

    private string? MapOption =>
        Columns.Count > 0 ? "-Column"
        : Replicate is not null ? "-Replicate"
        : Style.Option;

    /// <summary>The kind to draw, or an error if the subject has no such chart or an option would be ignored.</summary>
    /// <param name="offered">The subject's kinds, with its natural one first.</param>
    public ChartKind Choose(string subject, IReadOnlyList<ChartKind> offered)
    {
        if (Kind is { } asked && !offered.Contains(asked))
        {
            throw Errors.Unsupported(
                "NoSuchChart",
                $"{subject} has no {asked} chart. {Needs(asked)} Here -Kind can be {string.Join(", ", offered)}."
            );
        }

        ChartKind kind = Kind ?? offered.FirstOrDefault(candidate => Unused(candidate) is null, offered[0]);
        return Unused(kind) is { } option
            ? throw Errors.Conflict(
                $"{option} has no meaning for a {kind} chart. Leave it out, or choose another -Kind."
            )
            : kind;
    }

    private static string Needs(ChartKind kind) =>
        kind switch
        {
            ChartKind.Map => "A map needs sites with coordinates.",
            ChartKind.Template => "That needs a template, or summed weights made from one.",
            ChartKind.Calibration => "That needs predictions with residuals.",
            ChartKind.Trace => "That needs a fit made by Markov chains.",
            ChartKind.Posterior => "That needs a Bayesian fit, as from Invoke-GlmFit -Method Bayes.",
            ChartKind.Bootstrap => "That needs a fit from Invoke-ModelBootstrap.",
            ChartKind.Variogram => "That needs the output of Get-Variogram, a variogram model or a geostatistical fit.",
            ChartKind.Correlogram => "That needs the output of Test-SpatialAutocorrelation -Lag.",
            ChartKind.WeightingScheme => "That needs the output of Compare-WeightingScheme.",
            ChartKind.Response => "That needs a fit whose formula has a covariate.",
            ChartKind.Detection => "That needs a fit from Invoke-CaptureRecaptureFit or Invoke-OccupancyFit.",
            ChartKind.Sessions => "That needs a capture-recapture fit, or one from Invoke-AutoLogisticFit -Time.",
            _ => "That needs a fit, or its Coefficients.",
        };

    private string? Unused(ChartKind kind) =>
        kind != ChartKind.Map && MapOption is not null ? MapOption
        : Terms.Count > 0
        && kind
            is not (
                ChartKind.Coefficients
                or ChartKind.Trace
                or ChartKind.Posterior
                or ChartKind.Bootstrap
                or ChartKind.WeightingScheme
                or ChartKind.Response
            )
            ? "-Term"
        : null;
}
