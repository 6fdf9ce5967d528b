namespace AutoModels.Data.Columns;

/// <summary>
/// The order of a column's values. Unless the column has its own, it depends neither on the rows nor on the culture.
/// </summary>
internal static class LabelOrder
{
    /// <summary>The rows, none of which may be missing, in the order of their values.</summary>
    public static IEnumerable<int> Sorted(this Column column, IEnumerable<int> rows) =>
        column.IsOrdered ? rows.Order()
        : column.Kind == ColumnKind.Text
            ? rows.OrderBy(column.Label, StringComparer.OrdinalIgnoreCase).ThenBy(column.Label, StringComparer.Ordinal)
        : rows.OrderBy(row => column.Numbers[row]);

    public static string[] SortedLabels(this Column column, IEnumerable<int> rows) =>
        [.. column.Sorted(rows).Select(row => column.Label(row)!)];
}
