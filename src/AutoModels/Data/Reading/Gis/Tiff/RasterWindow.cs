using AutoModels.Data.Shapes;

namespace AutoModels.Data.Reading.Gis.Tiff;

/// <summary>
/// The cells of a raster that are wanted, as runs along its rows. A country with far islands therefore costs only its
/// own cells, and not the rectangle round them.
/// </summary>
internal sealed class RasterWindow
{
    private readonly Run[][] rows;

    /// <param name="x">The centres of the columns.</param>
    /// <param name="y">The centres of the rows, in the file's order.</param>
    /// <param name="region">Null for the whole raster.</param>
    public RasterWindow(double[] x, double[] y, Region? region, Work work)
    {
        rows = new Run[y.Length][];
        for (int row = 0; row < y.Length; row++)
        {
            work.CheckCancelled();
            List<Run> runs = [];
            foreach (Range columns in region?.StretchesOn(x, y[row]) ?? [0..x.Length])
            {
                runs.Add(new(columns.Start.Value, columns.End.Value, CellCount));
                CellCount += columns.End.Value - columns.Start.Value;
            }

            rows[row] = [.. runs];
        }
    }

    public long CellCount { get; }

    public Run[] RunsOf(int row) => rows[row];

    /// <summary>The last of some rows that has a wanted cell in some columns, or −1.</summary>
    public int LastRowIn(int firstRow, int endRow, int firstColumn, int endColumn)
    {
        for (int row = Math.Min(endRow, rows.Length) - 1; row >= firstRow; row--)
        {
            if (Array.Exists(rows[row], run => run.Start < endColumn && run.End > firstColumn))
            {
                return row;
            }
        }

        return -1;
    }

    /// <param name="Position">The place of its first cell among all the wanted ones.</param>
    internal readonly record struct Run(int Start, int End, long Position);
}
