using System.Globalization;
using System.Text;
using AutoModels.Charts.Drawing;
using AutoModels.Charts.Maps.Colours;

namespace AutoModels.Charts.Maps.Painting;

/// <summary>
/// Paints a map's cells: as shapes while they are few, and beyond that as an image of one pixel a cell.
/// </summary>
internal static class CellPainter
{
    private const int MostShapes = 20_000;

    public static void Paint(Sheet sheet, Plot plot, MapCells cells, ColourScale scale)
    {
        // 0 is outside, 1 is unknown, and the scale's levels follow.
        string[] colours = [Palette.Unknown, .. scale.Colours];
        byte[] pixels = new byte[cells.Columns * cells.Rows];
        for (int cell = 0; cell < pixels.Length; cell++)
        {
            pixels[cell] = (byte)(
                cells[cell % cells.Columns, cell / cells.Columns] is double value ? scale.Level(value) + 2 : 0
            );
        }

        (double left, double top) = plot.At(cells.West, cells.North);
        (double width, double height) = (plot.X(cells.East) - left, plot.Y(cells.South) - top);
        if (pixels.Length - pixels.AsSpan().Count((byte)0) > MostShapes)
        {
            // Unsmoothed shrinking would drop whole rows of cells, and with them a rare presence.
            sheet.Add(
                "image",
                ("x", left),
                ("y", top),
                ("width", width),
                ("height", height),
                ("preserveAspectRatio", "none"),
                ("style", width >= cells.Columns && height >= cells.Rows ? "image-rendering:pixelated" : null),
                (
                    "href",
                    "data:image/png;base64," + Convert.ToBase64String(IndexedPng.Encode(pixels, cells.Columns, colours))
                )
            );
            return;
        }

        // The thin outline closes the seams that viewers leave between touching shapes.
        string transform = string.Create(
            CultureInfo.InvariantCulture,
            $"translate({left:0.##} {top:0.##}) scale({width / cells.Columns:0.#####} {height / cells.Rows:0.#####})"
        );
        sheet
            .Add(
                "g",
                ("transform", transform),
                ("shape-rendering", "crispEdges"),
                ("stroke-width", Math.Min(0.1, 0.4 * cells.Columns / width))
            )
            .Holding(
                Runs(pixels, cells.Columns)
                    .Select(path =>
                        Markup.Element(
                            Sheet.Svg + "path",
                            ("fill", colours[path.Key - 1]),
                            ("stroke", colours[path.Key - 1]),
                            ("d", path.Value.ToString())
                        )
                    )
            );
    }

    // One path a colour, with one rectangle for each run of cells along a row.
    private static SortedDictionary<byte, StringBuilder> Runs(byte[] pixels, int columns)
    {
        SortedDictionary<byte, StringBuilder> paths = [];
        for (int start = 0, length; start < pixels.Length; start += length)
        {
            (int row, int column) = Math.DivRem(start, columns);
            length = pixels.AsSpan(start, columns - column).IndexOfAnyExcept(pixels[start]) is > 0 and int end
                ? end
                : columns - column;
            if (pixels[start] != 0)
            {
                paths.TryAdd(pixels[start], new());
                paths[pixels[start]].Append(CultureInfo.InvariantCulture, $"M{column} {row}h{length}v1h-{length}z");
            }
        }

        return paths;
    }
}
