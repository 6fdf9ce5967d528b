namespace AutoModels.Data.Tables;

/// <summary>
/// The order of a column's values, which depends neither on the order of the rows nor on the culture.
/// </summary>
internal static class LabelOrder
{
    /// <summary>The rows, none of which may be missing, in the order of their values.</summary>
    public static IEnumerable<int> Sorted(this Column column, IEnumerable<int> rows) =>
        column.Kind == ColumnKind.Text
            ? rows.OrderBy(column.Label, StringComparer.OrdinalIgnoreCase).ThenBy(column.Label, StringComparer.Ordinal)
            : rows.OrderBy(row => column.Numbers[row]);

    public static string[] SortedLabels(this Column column, IEnumerable<int> rows) =>
        [.. column.Sorted(rows).Select(row => column.Label(row)!)];
}
