using System.Text;
using System.Xml.Linq;
using AutoModels.Charts.Drawing;
using AutoModels.Charts.Findings;
using AutoModels.Charts.Maps.Colours;
using AutoModels.Charts.Maps.Layers;
using AutoModels.Data.Shapes;
using Point = (double X, double Y);

namespace AutoModels.Charts.Maps.Painting;

/// <summary>Paints areas as filled polygons, and outlines as lines. Detail finer than a pixel is left out.</summary>
internal static class ShapePainter
{
    // Beyond this many, borders would hide the colours, and a tip for each area would swell the file.
    private const int MostBordered = 4000;
    private const double FinestStep = 0.5;

    public static void Fill(Sheet sheet, Plot plot, MapLayer layer, ColourScale scale)
    {
        Shape?[] shapes = layer.Sites.Metadata.Shapes!;
        bool bordered = shapes.Length <= MostBordered;
        string?[] names = layer.NameColumn is null ? [] : layer.Sites.OptionalLabels(layer.NameColumn);
        XElement Polygon(int site)
        {
            double value = layer.Values[site];
            string colour = scale.Colour(scale.Level(value));
            string rings = string.Concat(Rings(shapes[site]!, plot).Select(ring => Path(ring) + "z"));
            XElement path = Markup.Element(
                Sheet.Svg + "path",
                ("fill", colour),
                ("stroke", bordered ? null : colour),
                ("d", rings)
            );
            string figure = double.IsNaN(value)
                ? scale.UnknownLabel
                : layer.Categories?[(int)value] ?? Figure.Of(value);
            return bordered && names.ElementAtOrDefault(site) is { } name
                ? path.Holding(new XElement(Sheet.Svg + "title", $"{name}: {figure}"))
                : path;
        }

        sheet
            .Add(
                "g",
                ("fill-rule", "evenodd"),
                ("stroke", "#6f6f6f"),
                ("stroke-width", 0.4),
                ("stroke-linejoin", "round")
            )
            .Holding(Enumerable.Range(0, shapes.Length).Where(site => shapes[site] is not null).Select(Polygon));
    }

    /// <summary>Draws the layer's outline, and says whether any of it fell in the frame.</summary>
    public static bool Trace(Sheet sheet, Plot plot, MapLayer layer)
    {
        string lines = string.Concat(
            layer.Outline.SelectMany(shape => Rings(shape, plot)).SelectMany(ring => InFrame(ring, plot)).Select(Path)
        );
        if (lines == "")
        {
            return false;
        }

        void AddLines(string colour, double thickness, double opacity) =>
            sheet.Add(
                "path",
                ("fill", "none"),
                ("stroke", colour),
                ("stroke-opacity", opacity),
                ("stroke-width", thickness),
                ("stroke-linejoin", "round"),
                ("d", lines)
            );

        // The pale edge keeps the line in sight over dark colours.
        AddLines(Palette.Paper, thickness: 2.2, opacity: 0.6);
        AddLines(Palette.Ink, thickness: 0.9, opacity: 1);
        return true;
    }

    private static IEnumerable<List<Point>> Rings(Shape shape, Plot plot)
    {
        foreach (Range ring in shape.Rings)
        {
            (int start, int length) = ring.GetOffsetAndLength(shape.X.Length);
            List<Point> points = [plot.At(shape.X[start], shape.Y[start])];
            for (int vertex = start + 1; vertex < start + length; vertex++)
            {
                Point point = plot.At(shape.X[vertex], shape.Y[vertex]);
                double step = Math.Max(Math.Abs(point.X - points[^1].X), Math.Abs(point.Y - points[^1].Y));
                if (step >= FinestStep || vertex == start + length - 1)
                {
                    points.Add(point);
                }
            }

            yield return points;
        }
    }

    private static string Path(List<Point> points)
    {
        var path = new StringBuilder();
        foreach ((double x, double y) in points)
        {
            path.Append(path.Length == 0 ? 'M' : ' ').Append(Sheet.Pair(x, y));
        }

        return path.ToString();
    }

    // The stretches of a line that lie within the frame.
    private static IEnumerable<List<Point>> InFrame(List<Point> line, Plot plot)
    {
        List<Point> stretch = [];
        foreach ((Point from, Point to) in line.Zip(line.Skip(1)))
        {
            (double enters, double leaves) = Crossing(from, to, plot);
            if (enters >= leaves)
            {
                continue;
            }

            Point At(double share) => (double.Lerp(from.X, to.X, share), double.Lerp(from.Y, to.Y, share));
            if (stretch.Count > 0 && stretch[^1] != At(enters))
            {
                yield return stretch;
                stretch = [];
            }

            stretch.AddRange(stretch.Count == 0 ? [At(enters), At(leaves)] : [At(leaves)]);
        }

        if (stretch.Count > 0)
        {
            yield return stretch;
        }
    }

    // The shares of a segment at which it enters and leaves the frame, by Liang and Barsky's method.
    private static (double Enters, double Leaves) Crossing(Point from, Point to, Plot plot)
    {
        static (double Enters, double Leaves) Along(double start, double end, double low, double high)
        {
            if (start == end)
            {
                return start >= low && start <= high ? (0, 1) : (1, 0);
            }

            double first = (low - start) / (end - start);
            double second = (high - start) / (end - start);
            return (Math.Max(0, Math.Min(first, second)), Math.Min(1, Math.Max(first, second)));
        }

        (double Enters, double Leaves) across = Along(from.X, to.X, plot.Left, plot.Left + plot.Width);
        (double Enters, double Leaves) down = Along(from.Y, to.Y, plot.Top, plot.Bottom);
        return (Math.Max(across.Enters, down.Enters), Math.Min(across.Leaves, down.Leaves));
    }
}
