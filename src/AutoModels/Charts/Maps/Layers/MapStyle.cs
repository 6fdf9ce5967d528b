using AutoModels.Charts.Findings;
using AutoModels.Charts.Maps.Colours;
using AutoModels.Data;
using AutoModels.Data.Search;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;

namespace AutoModels.Charts.Maps.Layers;

/// <summary>How the user asked for maps to be coloured, and what is to be drawn over them.</summary>
internal sealed record MapStyle
{
    public ScaleRequest? Scale { get; init; }

    public SpatialData? Landmarks { get; init; }

    public SpatialData? Outline { get; init; }

    public string? NameColumn { get; init; }

    /// <summary>One of the parameters that were given, for messages, or null if none was.</summary>
    public string? Option =>
        this switch
        {
            { Scale: { } scale } => scale.Option,
            { Landmarks: not null } => "-Landmark",
            { Outline: not null } => "-Outline",
            { NameColumn: not null } => "-NameColumn",
            _ => null,
        };

    public MapLayer Apply(MapLayer layer, Work work)
    {
        layer = layer with { Scale = Scale, NameColumn = SiteNames.Column(layer.Sites, NameColumn) };
        ScaleChoice.Check(layer);
        if (Landmarks is not null)
        {
            (double[] x, double[] y) = Locations.Coordinates(Landmarks.InSystemOf(layer.Sites, work));
            layer = layer with { Landmarks = new(Words.Source(Landmarks) ?? "Landmark", x, y) };
        }

        return Outline is null ? layer : layer with { Outline = Boundaries(Outline, layer.Sites, work) };
    }

    private static Shape[] Boundaries(SpatialData outline, SpatialData sites, Work work) =>
        !outline.HasShapes
            ? throw Errors.BadData(
                "NoShapes",
                $"-Outline needs polygons, and {outline.Name} has none. To draw its sites as dots, use -Landmark."
            )
            : [.. outline.InSystemOf(sites, work).Metadata.Shapes!.OfType<Shape>()];
}
