using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Search;
using AutoModels.Data.Tables;
using AutoModels.Fitting;

namespace AutoModels.Charts.Maps.Layers;

/// <summary>Divides a layer among its seasons, replicates or fits, which must not be averaged into one map.</summary>
internal static class Panels
{
    /// <summary>
    /// One layer for each value of a column, or else for each time that the same sites come again, all on one colour
    /// scale. A panel with nothing to show, such as the predictions of a first season, is left out.
    /// </summary>
    public static IReadOnlyList<MapLayer> Of(MapLayer layer, string? column)
    {
        SpatialData sites = layer.Sites;
        string[] columns = column is null ? KnownColumns(sites) : [sites.Column(column).Name];
        Grouping? groups = columns.Length > 0 ? ByColumns(sites, columns) : ByRepeats(sites);
        if (groups is null)
        {
            return [layer];
        }

        MapLayer[] panels =
        [
            .. Enumerable
                .Range(0, sites.SiteCount)
                .GroupBy(row => groups.GroupOfRow[row])
                .OrderBy(rows => Rank(sites, columns, rows.First()))
                .Select(rows => layer.Take([.. rows]) with { Part = groups.Labels[rows.Key] }),
        ];
        MapLayer[] shown = Array.FindAll(panels, panel => panel.Values.Any(double.IsFinite));
        return shown.Length > 0 ? shown : panels;
    }

    // The rows of a batch's predictions arrive as one table, with their labels in a column.
    private static string[] KnownColumns(SpatialData sites)
    {
        Column? labels = sites.FindColumn(ColumnName.Label);
        bool isBatch =
            labels is { Name: ColumnName.Label }
            && sites.FindColumn(ColumnName.Prediction) is not null
            && sites.OptionalLabels(ColumnName.Label) is var names
            && !names.Contains(null)
            && names.Distinct().Count() is > 1 and int count
            && 2 * count < sites.SiteCount;
        Column? panels = sites.Metadata.Note?.PanelColumn is { } name ? sites.FindColumn(name) : null;
        return [.. new[] { isBatch ? labels : null, panels }.OfType<Column>().Select(column => column.Name)];
    }

    private static Grouping ByColumns(SpatialData sites, string[] columns)
    {
        Grouping[] each = Array.ConvertAll(columns, column => Grouping.By(sites, column));
        string Name(int part, int row) =>
            (columns[part] == ColumnName.Label ? "" : columns[part] + " ")
            + each[part].Labels[each[part].GroupOfRow[row]];
        var numbers = new OrderedDictionary<string, int>();
        int[] groups = new int[sites.SiteCount];
        for (int row = 0; row < groups.Length; row++)
        {
            string name = columns.Length == 1 ? Name(0, row) : $"{Name(0, row)}, {Name(1, row)}";
            numbers.TryAdd(name, numbers.Count);
            groups[row] = numbers[name];
        }

        return new(groups, [.. numbers.Keys]);
    }

    // Years go in order, however the rows came. Names keep the order of the rows.
    private static double Rank(SpatialData sites, string[] columns, int row) =>
        columns is [var only] && sites.Column(only) is { Kind: ColumnKind.Number } column ? column.Numbers[row] : 0;

    private static Grouping? ByRepeats(SpatialData sites)
    {
        (double[] x, double[] y) = Locations.Coordinates(sites);
        int period = Enumerable.Range(1, x.Length - 1).FirstOrDefault(row => x[row] == x[0] && y[row] == y[0]);
        bool repeats =
            period > 1
            && x.Length % period == 0
            && x.AsSpan(period).SequenceEqual(x.AsSpan(..^period))
            && y.AsSpan(period).SequenceEqual(y.AsSpan(..^period));
        if (!repeats)
        {
            return null;
        }

        int[] sets = [.. Enumerable.Range(0, x.Length).Select(row => row / period)];
        int count = x.Length / period;
        bool NamesTheSets(Column column) =>
            sets.Index().All(row => column.Label(row.Index) == column.Label(row.Item * period))
            && Enumerable.Range(0, count).Select(set => column.Label(set * period)).OfType<string>().Distinct().Count()
                == count;
        return
            sites.Columns.TakeWhile(column => column.Name != ColumnName.Prediction).FirstOrDefault(NamesTheSets)
                is { } naming
            ? ByColumns(sites, [naming.Name])
            : new(sets, [.. Enumerable.Range(1, count).Select(set => $"set {set} of {count}")]);
    }
}
