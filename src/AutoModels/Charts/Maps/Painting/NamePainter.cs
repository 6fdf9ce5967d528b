using System.Xml.Linq;
using AutoModels.Charts.Drawing;
using AutoModels.Charts.Maps.Layers;
using AutoModels.Data.Search;
using AutoModels.Data.Shapes;

namespace AutoModels.Charts.Maps.Painting;

/// <summary>Writes the names of areas: all of them where most fit, and otherwise those of the highest values.</summary>
internal static class NamePainter
{
    private const int Highest = 5;
    private const double Size = 10;

    /// <returns>A note on which areas are named, if not all are.</returns>
    public static string? Paint(Sheet sheet, Plot plot, MapLayer layer)
    {
        if (!layer.WritesNames || layer.NameColumn is null || layer.Sites.Metadata.Shapes is not { } shapes)
        {
            return null;
        }

        string?[] names = layer.Sites.OptionalLabels(layer.NameColumn);
        int[] named =
        [
            .. Enumerable
                .Range(0, names.Length)
                .Where(site => names[site] is not null)
                .OrderByDescending(site => layer.Values[site]),
        ];
        bool Fits(int site) =>
            shapes[site] is Shape shape
            && plot.X(shape.Bounds.East) - plot.X(shape.Bounds.West) > Sheet.Measure(names[site]!, Size)
            && plot.Y(shape.Bounds.South) - plot.Y(shape.Bounds.North) > 2 * Size;
        bool all = named.Count(Fits) >= 0.8 * named.Length;
        if (!all && (layer.Categories is not null || layer.IsPresence))
        {
            return null;
        }

        (double[] x, double[] y) = Locations.Coordinates(layer.Sites);
        List<(double X, double Y, double Half)> written = [];
        foreach (int site in all ? named : named.Take(Highest).Where(site => !double.IsNaN(layer.Values[site])))
        {
            string name = Sheet.Fit(names[site]!, plot.Width / 2, Size);
            double half = Sheet.Measure(name, Size) / 2;
            double across = Math.Clamp(plot.X(x[site]), half + 2, sheet.Width - half - 2);
            double down = plot.Y(y[site]);
            if (written.Any(other => Math.Abs(other.Y - down) < Size && Math.Abs(other.X - across) < half + other.Half))
            {
                continue;
            }

            written.Add((across, down, half));
            AddHalo(sheet.Text(across, down, name, "middle", size: Size));
        }

        return all || written.Count == 0 ? null : "The highest areas are named, where there is room.";
    }

    private static void AddHalo(XElement text)
    {
        text.SetAttributeValue("stroke", Palette.Paper);
        text.SetAttributeValue("stroke-width", 2.5);
        text.SetAttributeValue("stroke-linejoin", "round");
        text.SetAttributeValue("paint-order", "stroke");
    }
}
