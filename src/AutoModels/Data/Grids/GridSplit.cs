using AutoModels.Data.Columns;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Grids;

/// <summary>Divides each cell of a lattice into smaller ones that cover the same ground.</summary>
internal static class GridSplit
{
    /// <summary>
    /// Factor × factor rows for each row, in the order of their parents, whose other values they copy.
    /// </summary>
    public static SpatialData Of(SpatialData data, int factor, Work work)
    {
        Grid grid = data.RequireGrid();
        if ((double)data.SiteCount * factor * factor > Limits.Rows)
        {
            throw Errors.OverLimit(
                "TooManyRows",
                $"Splitting {Phrase.Count(data.SiteCount, "site")} by "
                    + $"{Phrase.Whole(factor)} each way is over the limit "
                    + $"of {Phrase.Count(Limits.Rows, "site")}. Lower -Factor."
            );
        }

        if (factor == 1)
        {
            return data;
        }

        int parts = factor * factor;
        int[] parents = new int[data.SiteCount * parts];
        double[] x = new double[parents.Length],
            y = new double[parents.Length];
        double Centre(GridAxis axis, int parent, int part) =>
            axis.Coordinate(axis.Steps[parent] + (((2.0 * part) + 1 - factor) / (2 * factor)));
        for (int row = 0; row < parents.Length; row++)
        {
            work.CheckCancelled();
            int parent = parents[row] = row / parts;
            (x[row], y[row]) = (Centre(grid.X, parent, row % factor), Centre(grid.Y, parent, row % parts / factor));
        }

        // An id now names a parent and not a site, so it stays as a plain column.
        Column Split(Column column) =>
            column.Name == data.XColumn ? Column.OfNumbers(column.Name, x)
            : column.Name == data.YColumn ? Column.OfNumbers(column.Name, y)
            : column.Take(parents);
        TableMetadata metadata = data.Metadata.ForOtherSites() with
        {
            Source = $"{data.Name} split by {factor}",
            Roles = data.Roles with { Id = null },
        };
        return new(metadata, [.. data.Columns.Select(Split)]);
    }
}
