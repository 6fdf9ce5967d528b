using AutoModels.Data.Columns;

namespace AutoModels.Data.Tables;

/// <summary>Rows sorted into groups by a column, numbered in order of first appearance.</summary>
internal sealed record Grouping(int[] GroupOfRow, string[] Labels)
{
    public static Grouping By(SpatialData data, string name)
    {
        Column column = data.Column(name);
        var numbers = new OrderedDictionary<string, int>(StringComparer.Ordinal);
        int[] groups = new int[data.SiteCount];

        // Writing a number as text costs much more than looking it up.
        double[]? values = column.Kind == ColumnKind.Text ? null : column.Numbers;
        Dictionary<double, int> groupOfValue = [];
        for (int row = 0; row < groups.Length; row++)
        {
            if (values is not null && groupOfValue.TryGetValue(values[row], out groups[row]))
            {
                continue;
            }

            string label = column.Label(row)
                ?? throw Errors.BadData(
                    "MissingGroup",
                    $"Column '{column.Name}' is missing on {data.Where(row)}. Every row needs a value there."
                );
            numbers.TryAdd(label, numbers.Count);
            groups[row] = numbers[label];
            if (values is not null)
            {
                groupOfValue[values[row]] = groups[row];
            }
        }

        return new(groups, [.. numbers.Keys]);
    }

    /// <summary>Each group's rows, in the table's order.</summary>
    public IEnumerable<int[]> Members() =>
        Enumerable.Range(0, GroupOfRow.Length).GroupBy(row => GroupOfRow[row]).Select(rows => rows.ToArray());
}
