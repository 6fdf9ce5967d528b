using AutoModels.Charts.Findings;
using AutoModels.Data;
using AutoModels.Survey;

namespace AutoModels.Charts.Maps.Layers;

/// <summary>The layers of an estimate of abundance.</summary>
internal static class AbundanceMaps
{
    private const string Abundance = nameof(AbundanceEstimate.Abundance);

    /// <summary>Some columns of its sites, or the animals at each if none is named.</summary>
    public static MapLayer[] Layers(AbundanceEstimate estimate, IReadOnlyList<string> columns)
    {
        SpatialData sites = estimate.Sites
            ?? throw Errors.Unsupported(
                "NoSuchChart",
                "This estimate is a total with no map. Give Measure-Abundance a -CountModel, or map the fit itself."
            );
        MapLayer Titled(MapLayer layer) =>
            layer.Title == Abundance
                ? layer with
                {
                    Title = "Animals at each site",
                    Caption =
                        $"The total is {Figure.WithInterval(estimate.Abundance!.Mapped(Math.Round))}. "
                        + "A site that was counted shows its count, and any other what the models expect.",
                }
                : layer;
        return [.. columns.DefaultIfEmpty(Abundance).Select(column => Titled(ColumnLayers.Of(sites, column)))];
    }
}
