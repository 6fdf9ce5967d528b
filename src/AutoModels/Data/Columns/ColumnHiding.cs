namespace AutoModels.Data.Columns;

/// <summary>Blanks values, to see how an analysis does without them.</summary>
internal static class ColumnHiding
{
    /// <summary>The column with the given rows missing.</summary>
    public static Column Without(this Column column, IEnumerable<int> rows)
    {
        T[] Blank<T>(T[] values, T missing)
        {
            T[] copy = [.. values];
            foreach (int row in rows)
            {
                copy[row] = missing;
            }

            return copy;
        }

        return column.Kind == ColumnKind.Text
            ? column with
            {
                Texts = Blank(column.Texts, null),
            }
            : column with
            {
                Numbers = Blank(column.Numbers, double.NaN),
            };
    }
}
