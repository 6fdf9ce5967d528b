using System.Globalization;
using AutoModels.Data.Grids;
using AutoModels.Data.Projections;

namespace AutoModels.Data.Writing;

/// <summary>Writes one column of a lattice as an ESRI ASCII grid.</summary>
internal static class AsciiGridWriter
{
    /// <param name="columnName">Null if the table has only one column besides its coordinates and id.</param>
    public static void Write(SpatialData table, string? columnName, string path, List<string> doubts, Work work)
    {
        double[] values = table.Numbers(columnName ?? OnlyLayer(table));
        Grid grid = table.RequireGrid("An .asc file holds a lattice, so write scattered sites as CSV.");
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

        // GDAL takes a grid with no decimal point for 32-bit integers, which larger numbers would overflow.
        bool needsPoint =
            Math.Abs(noData) > int.MaxValue || Array.Exists(values, value => Math.Abs(value) > int.MaxValue);
        string Text(double value) =>
            value.ToString(CultureInfo.InvariantCulture) is var text
            && needsPoint
            && !text.AsSpan().ContainsAny('.', 'E')
                ? text + ".0"
                : text;
        void WriteGrid(TextWriter writer)
        {
            WriteHeader(writer, grid, Text(noData));
            for (int y = grid.Y.Length - 1; y >= 0; y--)
            {
                for (int x = 0; x < grid.X.Length; x++)
                {
                    int site = index.Find(x, y);
                    writer.Write(Text(site >= 0 && !double.IsNaN(values[site]) ? values[site] : noData));
                    writer.Write(x + 1 < grid.X.Length ? ' ' : '\n');
                }

                work.Report("Writing cells", grid.Y.Length - y, grid.Y.Length);
            }
        }

        WholeFile.WriteText(path, WriteGrid, work);
        doubts.AddRange(ReplaceCompanions(table, path));
        doubts.AddRange(IsSquare(grid) ? [] : [Oblong(grid)]);
    }

    // The files beside an old grid describe that grid, and would be believed of the new one. A shapefile of the same
    // name has the same .prj, which is then not ours to change.
    private static string[] ReplaceCompanions(SpatialData table, string path)
    {
        File.Delete($"{path}.aux.xml");
        string? old = PrjFile.Find(path);
        if (old is not null && File.Exists(Path.ChangeExtension(path, ".shp")))
        {
            return table.WorkingCrs is { } crs && PrjFile.Beside(path, [])?.Matches(crs) == true
                ? []
                :
                [
                    $"{Path.GetFileName(old)} belongs to a shapefile and was left, but programs will take it for the "
                        + $"coordinate system of {Path.GetFileName(path)} too. If that is wrong, choose another name.",
                ];
        }

        if (table.WrittenCrs?.Wkt is { } text)
        {
            WholeFile.WriteText(old ?? Path.ChangeExtension(path, ".prj"), writer => writer.Write(text), new());
        }
        else if (old is not null)
        {
            File.Delete(old);
        }

        return [];
    }

    private static bool IsSquare(Grid grid) =>
        Math.Abs((grid.Y.Spacing / grid.X.Spacing) - 1) <= grid.X.RelativeError + grid.Y.RelativeError + 1e-12;

    private static string Oblong(Grid grid) =>
        $"The cells are {Phrase.Number(grid.X.Spacing)} by {Phrase.Number(grid.Y.Spacing)}, so the .asc file "
        + "has dx and dy "
        + "in place of a cellsize. GDAL and QGIS read those, but few other programs do: for them, write a .tif file.";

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
    private static void WriteHeader(TextWriter writer, Grid grid, string noData)
    {
        (GridAxis x, GridAxis y) = (grid.X, grid.Y);
        bool square = IsSquare(grid);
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
        writer.WriteLine($"NODATA_value {noData}");
    }
}
