using AutoModels.Charts.Maps.Layers;
using AutoModels.Fitting.Capabilities;

namespace AutoModels.Charts.Reports;

/// <summary>What the author of a report asked for.</summary>
internal sealed record ReportRequest
{
    public string? Title { get; init; }

    /// <summary>The author's own paragraphs.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>What the main map is to show.</summary>
    public PredictionRequest Surface { get; init; } = new();

    public MapStyle Style { get; init; } = new();

    /// <summary>The rise in a covariate for which its effect is told, where a round one will not do.</summary>
    public IReadOnlyDictionary<string, double> Steps
    {
        get;
        init =>
            field = value.FirstOrDefault(step => step.Value is not (> 0 and < double.PositiveInfinity)).Key is { } name
                ? throw Errors.BadArgument("InvalidStep", $"-Per needs a number above 0 for '{name}'.")
                : value;
    } = new Dictionary<string, double>();
}
