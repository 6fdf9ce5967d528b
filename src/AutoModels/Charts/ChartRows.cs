using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Numerics;

namespace AutoModels.Charts;

/// <summary>Reads results back from the rows of a table, which may lack some of their columns.</summary>
internal static class ChartRows
{
    /// <summary>A column's numbers, or NaN throughout if the table lacks it.</summary>
    public static double[] Optional(this SpatialData table, string name) =>
        table.FindColumn(name) is { IsEmpty: false }
            ? table.Numbers(name)
            : Vectors.Filled(table.SiteCount, double.NaN);

    /// <summary>A column's cells as text, or null throughout if the table lacks it.</summary>
    public static string?[] OptionalLabels(this SpatialData table, string name) =>
        table.FindColumn(name) is { } column
            ? [.. Enumerable.Range(0, column.Length).Select(column.Label)]
            : new string?[table.SiteCount];

    /// <summary>Each row's Prediction, with its limits if it has them.</summary>
    public static Coefficient[] Estimates(this SpatialData table, string column = ColumnName.Prediction)
    {
        double[] lower = table.Optional(ColumnName.Lower);
        double[] upper = table.Optional(ColumnName.Upper);
        Coefficient Row(double estimate, int row) =>
            double.IsNaN(lower[row]) || double.IsNaN(upper[row])
                ? new("", estimate)
                : new("", estimate) { Lower = lower[row], Upper = upper[row] };
        return [.. table.Numbers(column).Select(Row)];
    }

    /// <summary>
    /// Sorts rows back into the results that they came from: a result has one name, and each key at most once.
    /// </summary>
    public static IEnumerable<int[]> Runs<TKey>(int rows, Func<int, string> name, Func<int, TKey> key)
    {
        List<int> run = [];
        HashSet<TKey> seen = [];
        for (int row = 0; row < rows; row++)
        {
            if (row > 0 && (name(row) != name(row - 1) || seen.Contains(key(row))))
            {
                yield return [.. run];
                (run, seen) = ([], []);
            }

            run.Add(row);
            seen.Add(key(row));
        }

        yield return [.. run];
    }
}
