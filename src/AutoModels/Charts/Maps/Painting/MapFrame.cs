using AutoModels.Charts.Drawing;
using AutoModels.Charts.Findings;
using AutoModels.Charts.Maps.Layers;
using AutoModels.Data.Search;
using AutoModels.Data.Shapes;

namespace AutoModels.Charts.Maps.Painting;

/// <summary>The axes of a map, in true proportion, and its scale bar.</summary>
internal static class MapFrame
{
    // An outline this much larger than the sites, such as their country's, is cut off at the frame.
    private const double MostGrowth = 1.5;

    /// <param name="margin">The room round what is drawn, as a share of its longer side.</param>
    public static Plot Draw(Sheet sheet, MapLayer layer, double[] eastings, double[] northings, double margin)
    {
        double[] xs = [eastings.Min(), eastings.Max(), .. layer.Landmarks?.X ?? []];
        double[] ys = [northings.Min(), northings.Max(), .. layer.Landmarks?.Y ?? []];
        (double[] outlineX, double[] outlineY) = Corners(layer.Outline);
        if (Span([.. xs, .. outlineX]) <= MostGrowth * Span(xs) && Span([.. ys, .. outlineY]) <= MostGrowth * Span(ys))
        {
            xs = [.. xs, .. outlineX];
            ys = [.. ys, .. outlineY];
        }

        double squeeze = layer.Squeeze;
        double longest = Math.Max(Span(xs) * squeeze, Span(ys)) is > 0 and double length ? length : 1;
        double across = Math.Max(Span(xs) * squeeze, longest / 12) + (2 * margin * longest);
        double up = Math.Max(Span(ys), longest / 12) + (2 * margin * longest);

        // The columns of the areas' centres have made-up names, such as x_1.
        var plot = new Plot(
            sheet,
            Centred(
                Title(layer, layer.Sites.HasShapes ? "x" : layer.Sites.XColumn!, "Longitude"),
                xs,
                across / squeeze
            ),
            Centred(Title(layer, layer.Sites.HasShapes ? "y" : layer.Sites.YColumn!, "Latitude"), ys, up),
            up / across,
            ruled: false
        );
        DrawScaleBar(sheet, plot, layer, across);
        return plot;
    }

    /// <summary>The coordinates of two opposite corners of each shape's bounds.</summary>
    public static (double[] X, double[] Y) Corners(IReadOnlyList<Shape> shapes) =>
        (
            [.. shapes.SelectMany(shape => new[] { shape.Bounds.West, shape.Bounds.East })],
            [.. shapes.SelectMany(shape => new[] { shape.Bounds.South, shape.Bounds.North })]
        );

    private static double Span(double[] values) => values.Max() - values.Min();

    private static Axis Centred(string title, double[] values, double span)
    {
        double middle = (values.Min() + values.Max()) / 2;
        return new(title, middle - (span / 2), middle + (span / 2));
    }

    private static string Title(MapLayer layer, string column, string inDegrees) =>
        layer.Sites switch
        {
            { IsGeographic: true } => inDegrees,
            { Metadata.Unit: { } unit } => $"{column} ({unit.Symbol})",
            _ => column,
        };

    // In degrees the bar is true north to south, and east to west at the mean latitude.
    private static void DrawScaleBar(Sheet sheet, Plot plot, MapLayer layer, double across)
    {
        double? metresPerUnit = layer.Sites.IsGeographic
            ? double.DegreesToRadians(1000 * Locations.EarthRadius)
            : layer.Sites.MetresPerUnit ?? (layer.AssumesMetres ? 1 : null);
        if (across * metresPerUnit is not double frameMetres)
        {
            return;
        }

        double metres = new Axis("", 0, frameMetres).Step(Math.Max(3, plot.Width / 36));
        double length = plot.Width * metres / frameMetres;
        string label = Figure.Length(metres);
        double needed = length + 6 + Sheet.Measure(label, 11);
        bool besideTitle = needed < (plot.Width - Sheet.Measure(plot.Across.Title) - 24) / 2;
        double left = besideTitle ? plot.Left + plot.Width - needed : plot.Left;
        double y = besideTitle ? plot.Bottom + 30 : sheet.Y + 6;
        sheet.Line([(left, y - 5), (left, y), (left + length, y), (left + length, y - 5)], Palette.Ink, 1.5);
        sheet.Text(left + length + 6, y - 2, label, size: 11);
        sheet.Y += besideTitle ? 0 : 16;
    }
}
