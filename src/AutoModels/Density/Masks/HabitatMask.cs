using AutoModels.Data;
using AutoModels.Data.Grids;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;

namespace AutoModels.Density.Masks;

/// <summary>Makes masks: tables of cell centres, with columns x and y.</summary>
internal static class HabitatMask
{
    private const int CellsInBuffer = 10,
        CellsInRectangle = 50;

    /// <summary>The cells whose centres are within the buffer of any trap.</summary>
    public static SpatialData AroundTraps(SpatialData traps, double buffer, double? spacing, Work work)
    {
        (double[] x, double[] y) = Habitat.PlanarCoordinates(traps);
        double step = spacing ?? buffer / CellsInBuffer;
        if (step > buffer)
        {
            throw Errors.BadArgument(
                "MaskTooSmall",
                $"Cells of {Phrase.Number(step)} are wider than the buffer of {Phrase.Number(buffer)}. Lower -Spacing."
            );
        }

        (double left, double columns) = Centred(x, buffer, step);
        (double bottom, double rows) = Centred(y, buffer, step);
        double inDiscs = x.Length * Math.Pow((2 * buffer / step) + 1, 2);
        CheckSize(Math.Max(columns, rows) < int.MaxValue ? Math.Min(inDiscs, columns * rows) : columns * rows);

        // Each trap marks its own disc, so that arrays far apart never cost the rectangle between them.
        HashSet<long> marked = [];
        for (int trap = 0; trap < x.Length; trap++)
        {
            work.Report("Making the mask", trap, x.Length);
            for (
                long row = (long)Math.Ceiling((y[trap] - buffer - bottom) / step);
                bottom + (row * step) <= y[trap] + buffer;
                row++
            )
            {
                double reach = Math.Sqrt(Math.Max(0, (buffer * buffer) - Math.Pow(bottom + (row * step) - y[trap], 2)));
                for (
                    long column = (long)Math.Ceiling((x[trap] - reach - left) / step);
                    left + (column * step) <= x[trap] + reach;
                    column++
                )
                {
                    marked.Add((row * (long)columns) + column);
                }
            }
        }

        long[] cells = [.. marked];
        Array.Sort(cells);
        return BlankGrid.Cells(
            $"mask within {Phrase.Number(buffer)} of the traps",
            Array.ConvertAll(cells, cell => left + (cell % (long)columns * step)),
            Array.ConvertAll(cells, cell => bottom + (cell / (long)columns * step)),
            traps
        );
    }

    /// <summary>The cells of a mask whose centres lie inside polygons.</summary>
    public static SpatialData Clipped(SpatialData mask, SpatialData polygons, Work work)
    {
        SpatialData placed = polygons.InSystemOf(mask, work);
        _ = Habitat.PlanarCoordinates(placed);
        var region = Region.Of(placed);
        (double[] x, double[] y) = Habitat.PlanarCoordinates(mask);
        bool[] isInside = new bool[x.Length];
        work.For("Making the mask", x.Length, cell => isInside[cell] = region.Contains(x[cell], y[cell]));
        int[] kept = [.. Enumerable.Range(0, x.Length).Where(cell => isInside[cell])];
        if (kept.Length == 0)
        {
            throw Errors.BadArgument(
                "NothingWithin",
                $"No cell of the {mask.Name} has its centre within {polygons.Name}, which lies from {region.Bounds}. "
                    + "Check that both are in the same coordinates."
            );
        }

        SpatialData clipped = mask.Take(kept);
        return clipped.With(
            clipped.Metadata with
            {
                Source = $"{mask.Name}, inside {polygons.Name}",
            },
            warnings: mask.Warnings
        );
    }

    /// <summary>The cells whose centres lie inside polygons, in their coordinates.</summary>
    public static SpatialData OfPolygons(SpatialData polygons, double? spacing, Work work)
    {
        double area = Region.ShapesOf(polygons).Sum(shape => shape?.Area ?? 0);
        return BlankGrid.Within(polygons, spacing ?? RoundUp(Math.Sqrt(area) / CellsInRectangle), work);
    }

    /// <summary>To two significant figures.</summary>
    public static double RoundUp(double length)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(length)) - 1);
        return Math.Ceiling(length / unit) * unit;
    }

    /// <summary>Cells that tile a rectangle exactly. The spacing gives way where it does not divide a side.</summary>
    public static SpatialData OfRectangle(double[] xRange, double[] yRange, double? spacing)
    {
        (double width, double height) = (Side(xRange, "XRange"), Side(yRange, "YRange"));
        double step = spacing ?? Math.Sqrt(width * height) / CellsInRectangle;
        (double columns, double rows) = (Math.Max(2, Math.Round(width / step)), Math.Max(2, Math.Round(height / step)));
        CheckSize(columns * rows);
        (double across, double up) = (width / columns, height / rows);
        IEnumerable<int> cells = Enumerable.Range(0, (int)(columns * rows));
        SpatialData mask = SpatialData.OfPoints(
            $"{Phrase.Number(width)} x {Phrase.Number(height)} mask",
            [.. cells.Select(cell => xRange[0] + (((cell % columns) + 0.5) * across))],
            [.. cells.Select(cell => yRange[0] + ((Math.Floor(cell / columns) + 0.5) * up))]
        );
        return spacing is null || Math.Abs(across - step) + Math.Abs(up - step) < 1e-9 * step
            ? mask
            : mask.WithWarnings([
                $"Cells of {Phrase.Number(step)} do not tile the rectangle, "
                    + $"so they are {Phrase.Number(across)} by {Phrase.Number(up)}.",
            ]);
    }

    private static (double First, double Count) Centred(double[] traps, double buffer, double step)
    {
        double count = Math.Ceiling(((traps.Max() - traps.Min() + (2 * buffer)) / step) - 1e-9);
        return (((traps.Min() + traps.Max()) / 2) - ((count - 1) * step / 2), count);
    }

    private static double Side(double[] range, string parameter) =>
        range is [var low, var high] && high - low is > 0 and < double.PositiveInfinity
            ? high - low
            : throw Errors.BadArgument(
                "InvalidRange",
                $"-{parameter} takes two numbers, the lower first, such as 0, 100."
            );

    private static void CheckSize(double cells)
    {
        if (!(cells <= Limits.Rows))
        {
            throw Errors.OverLimit(
                "TooManyRows",
                $"The mask would have about {Phrase.Number(cells, 2)} cells, "
                    + $"over the limit of {Phrase.Whole(Limits.Rows)}. Raise -Spacing."
            );
        }
    }
}
