using AutoModels.Data.Tables;

namespace AutoModels.Data.Search;

/// <summary>Rows that lie at the same place, as repeat visits and replicate samples do.</summary>
internal static class SharedLocations
{
    /// <summary>
    /// For each of the rows, the first of them at its location. A row with no coordinates is alone, and so are rows
    /// that differ in the column that keeps maps apart.
    /// </summary>
    public static int[] FirstOf(SpatialData table, int[] rows, string? apartBy = null)
    {
        if (table.XColumn is null || table.YColumn is null)
        {
            return rows;
        }

        double[] x = table.Column(table.XColumn).Numbers;
        double[] y = table.Column(table.YColumn).Numbers;
        if (x.Length == 0 || y.Length == 0)
        {
            return rows;
        }

        int[]? maps = apartBy is null ? null : Grouping.By(table, apartBy).GroupOfRow;
        var firsts = new Dictionary<(double X, double Y, int Map), int>(rows.Length);
        int FirstWith(int row)
        {
            (double, double, int) place = (x[row], y[row], maps?[row] ?? 0);
            return double.IsNaN(x[row] + y[row]) || firsts.TryAdd(place, row) ? row : firsts[place];
        }

        return Array.ConvertAll(rows, FirstWith);
    }
}
