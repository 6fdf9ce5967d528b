using AutoModels.Data.Columns;

namespace AutoModels.Data.Tables;

/// <summary>Parts of a table that are tables too. Each keeps the doubts about the file that it came from.</summary>
internal static class TableParts
{
    public static SpatialData Rows(SpatialData table, int[] rows) =>
        table.Take(rows).With(warnings: table.Warnings, seed: table.Seed);

    /// <summary>The named columns, after any that locate or name the sites and were not asked for.</summary>
    public static SpatialData Columns(SpatialData table, IEnumerable<string> names)
    {
        string[] asked = [.. names.Select(name => table.Column(name).Name).Distinct()];
        IEnumerable<string> implied = table.ColumnNames.Intersect(table.Roles.Names()).Except(asked);
        return table.With(columns: [.. implied.Concat(asked).Select(table.Column)], seed: table.Seed);
    }

    /// <summary>A labelled table for each value of the columns, in the order of the values.</summary>
    public static IEnumerable<SpatialData> Groups(SpatialData table, string[] names, Work work)
    {
        work.CheckCancelled();
        if (names.Length == 0)
        {
            return [table];
        }

        Column column = table.Column(names[0]);
        Dictionary<int, int[]> byFirstRow = Grouping.By(table, column.Name).Members().ToDictionary(rows => rows[0]);
        return column
            .Sorted(byFirstRow.Keys)
            .Select(first => Rows(table, byFirstRow[first]).WithInnerLabel(LabelOf(column, first)))
            .SelectMany(group => Groups(group, names[1..], work));
    }

    private static string LabelOf(Column column, int row) =>
        column.Cell(row) is bool holds ? $"{holds}" : column.Label(row)!;
}
