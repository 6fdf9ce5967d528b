using AutoModels.Charts.Drawing;
using AutoModels.Charts.Maps;
using AutoModels.Data;
using AutoModels.Data.Grids;
using AutoModels.Neighbourhoods;

namespace AutoModels.Charts.Plots;

/// <summary>A template's weights by offset, north up, with the figures where they fit.</summary>
internal static class TemplateChart
{
    public static Chart Of(NeighbourhoodTemplate template) =>
        template.NeighbourCount == 0
            ? throw Errors.BadData(
                "NoNeighbours",
                $"The template ({template}) has no neighbours to draw. Use a wider one."
            )
            : new("Neighbourhood weights", sheet => Draw(sheet, template))
            {
                Subtitle = $"{template.Description}; {Phrase.Count(template.NeighbourCount, "neighbour")}",
                IsSmall = true,
            };

    /// <summary>
    /// The template of a set of weights as it fell on their lattice, or null if they were not made from one.
    /// </summary>
    public static NeighbourhoodTemplate? Behind(NeighbourhoodWeight weights) =>
        weights is { Scheme: WeightingScheme.Sum, Origin.Template: { } shape }
            ? new(
                shape is { AspectRatio: null, Matrix: null }
                && weights.Sites.Grid is { AspectRatio: not 1 and double ratio }
                    ? shape with
                    {
                        AspectRatio = ratio,
                    }
                    : shape
            )
            : null;

    private static void Draw(Sheet sheet, NeighbourhoodTemplate template)
    {
        IReadOnlyList<TemplateOffset> offsets = template.Offsets;
        double[] x = [.. offsets.Select(offset => (double)offset.X)],
            y = [.. offsets.Select(offset => (double)offset.Y)];
        double[] weights = [.. offsets.Select(offset => offset.Weight)];
        (int across, int up) = ((int)x.Max(), (int)y.Max());
        static GridAxis Steps(double[] positions, int reach) =>
            new(-reach, 1, (2 * reach) + 1, Array.ConvertAll(positions, position => (int)position + reach), 0);
        var grid = new Grid(Steps(x, across), Steps(y, up), IsGeographic: false);
        var layer = new MapLayer(SpatialData.OfPoints("template", x, y), "Weight", weights)
        {
            IsSigned = weights.Min() < 0,
        };
        var scale = new ColourScale(layer, mostSites: 1, shades: 12);

        // Room to spare on both sides keeps the cells of a small template a modest size.
        (double reachAcross, double reachUp) = (
            Math.Max(across + 0.7, 1.5 * (up + 0.7)),
            Math.Max(up + 0.7, across / 6.0)
        );
        static Axis Cells(string title, double reach) => new(title, -reach, reach) { Counts = true };
        var plot = new Plot(
            sheet,
            Cells("Cells east", reachAcross),
            Cells("Cells north", reachUp),
            reachUp / reachAcross,
            ruled: false
        );
        CellPainter.Paint(sheet, plot, MapCells.OfBlocks(layer, grid, 1, 1), scale);
        double size = plot.X(1) - plot.X(0),
            textSize = Math.Min(14, size / 2.7);
        foreach (
            TemplateOffset offset in offsets.All(offset =>
                Sheet.Measure(Phrase.Number(offset.Weight, 2), textSize) < size
            )
            && textSize >= 7
                ? offsets
                : []
        )
        {
            byte[] fill = Palette.Channels(scale.Colour(scale.Level(offset.Weight)));
            bool light = (0.3 * fill[0]) + (0.59 * fill[1]) + (0.11 * fill[2]) > 135;
            sheet.Box(plot.X(offset.X - 0.5), plot.Y(offset.Y + 0.5), size, size, "none", Palette.Paper);
            sheet.Text(
                plot.X(offset.X),
                plot.Y(offset.Y),
                Phrase.Number(offset.Weight, 2),
                "middle",
                light ? Palette.Ink : Palette.Paper,
                textSize
            );
        }

        sheet.Dots([plot.At(0, 0)], Math.Clamp(size / 6, 1.5, 5), Palette.Ink);
        scale.DrawBar(sheet);
        sheet.Key([
            new("The site", Palette.Ink, Swatch.Dot),
            .. scale.Labels?.Select(label => new KeyEntry($"Weight {label}", scale.Colours[0])) ?? [],
        ]);
    }
}
