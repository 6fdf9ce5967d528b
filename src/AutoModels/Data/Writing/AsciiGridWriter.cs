using System.Globalization;
using AutoModels.Data.Grids;

namespace AutoModels.Data.Writing;

/// <summary>Writes one column of a lattice as an ESRI ASCII grid.</summary>
internal static class AsciiGridWriter
{
    /// <param name="columnName">Null if the table has only one column besides its coordinates and id.</param>
    public static void Write(SpatialData table, string? columnName, string path, Work work)
    {
        double[] values = table.Numbers(columnName ?? OnlyLayer(table));
        Grid grid = table.RequireGrid();
        if ((long)grid.X.Length * grid.Y.Length > Limits.Rows)
        {
            throw Errors.OverLimit(
                "TooManyRows",
                $"The rectangle round the sites of {table.Name} is {Phrase.Whole(grid.X.Length)} "
                    + $"by {Phrase.Whole(grid.Y.Length)} cells, "
                    + $"over the limit of {Phrase.Whole(Limits.Rows)}. Write CSV instead."
            );
        }

        var index = GridIndex.OfDistinctSites(table);
        double noData = -9999;
        while (Array.IndexOf(values, noData) >= 0)
        {
            noData = (10 * noData) - 9;
        }

        WholeFile.WriteText(
            path,
            writer =>
            {
                WriteHeader(writer, grid, noData);
                for (int y = grid.Y.Length - 1; y >= 0; y--)
                {
                    for (int x = 0; x < grid.X.Length; x++)
                    {
                        writer.Write(
                            (
                                index.Find(x, y) is >= 0 and int site && !double.IsNaN(values[site])
                                    ? values[site]
                                    : noData
                            ).ToString(CultureInfo.InvariantCulture)
                        );
                        writer.Write(x + 1 < grid.X.Length ? ' ' : '\n');
                    }

                    work.Report("Writing cells", grid.Y.Length - y, grid.Y.Length);
                }
            },
            work
        );
    }

    private static string OnlyLayer(SpatialData table)
    {
        string[] layers = [.. table.ColumnNames.Except(table.Roles.Names())];
        return layers is [var only]
            ? only
            : throw Errors.BadArgument(
                "NoColumn",
                "An .asc file holds one column. "
                    + $"Name one of {Phrase.Quoted(layers.Length > 0 ? layers : table.ColumnNames)} with -Column."
            );
    }

    // Cells that are not square take GDAL's dx and dy.
    private static void WriteHeader(TextWriter writer, Grid grid, double noData)
    {
        (GridAxis x, GridAxis y) = (grid.X, grid.Y);
        bool square = Math.Abs((y.Spacing / x.Spacing) - 1) <= x.RelativeError + y.RelativeError + 1e-12;
        double size = x.Length >= y.Length ? x.Spacing : y.Spacing,
            width = square ? size : x.Spacing,
            height = square ? size : y.Spacing;
        writer.WriteLine($"ncols {Phrase.Exact(x.Length)}\nnrows {Phrase.Exact(y.Length)}");
        writer.WriteLine(
            $"xllcorner {Phrase.Exact(x.Origin - (width / 2))}\nyllcorner {Phrase.Exact(y.Origin - (height / 2))}"
        );
        writer.WriteLine(
            square ? $"cellsize {Phrase.Exact(size)}" : $"dx {Phrase.Exact(width)}\ndy {Phrase.Exact(height)}"
        );
        writer.WriteLine($"NODATA_value {Phrase.Exact(noData)}");
    }
}
