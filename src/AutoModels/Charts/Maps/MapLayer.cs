using AutoModels.Charts.Drawing;
using AutoModels.Data;
using AutoModels.Data.Grids;
using AutoModels.Data.Search;
using AutoModels.Data.Tables;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;

namespace AutoModels.Charts.Maps;

/// <summary>One value a site, ready to be drawn. NaN marks a site whose value is not known.</summary>
internal sealed record MapLayer(SpatialData Sites, string Title, double[] Values) : IHasWarnings
{
    /// <summary>For a text column, the label of each value 0, 1, 2 and so on.</summary>
    public string[]? Categories { get; init; }

    /// <summary>Whether every value is 0, 1 or missing.</summary>
    public bool IsPresence { get; init; }

    /// <summary>Whether zero is the middle of the scale, as for residuals.</summary>
    public bool IsSigned { get; init; }

    /// <summary>The colour scale's range, where several maps share one.</summary>
    public Axis? SharedRange { get; init; }

    /// <summary>What was found where a partial survey looked, with NaN elsewhere.</summary>
    public double[]? Findings { get; init; }

    public Landmarks? Landmarks { get; init; }

    /// <summary>Which replicate the sites are, if they are one of several.</summary>
    public string? Part { get; init; }

    /// <summary>The length on the ground of a unit of x, in units of y.</summary>
    public double Squeeze =>
        Sites.IsGeographic ? Math.Max(0.01, double.CosPi(Locations.Coordinates(Sites).Y.Average() / 180)) : 1;

    /// <summary>A warning if rows share a cell of the lattice, since the map can then show only their mean.</summary>
    public string[] Warnings =>
        Sites.Grid is { } grid && new GridIndex(grid).FirstRepeat is var (earlier, later)
            ?
            [
                $"Several rows lie at one location, first {Sites.Where(earlier)} and {Sites.Where(later)}, "
                    + "and the map merges them. "
                    + "If they are separate fields or years, name that column with -Replicate.",
            ]
            : [];

    public static MapLayer OfNumbers(SpatialData sites, string title, double[] values) =>
        new(sites, title, values) { IsPresence = Presences.AreAll(values) };

    /// <param name="name">Null takes Prediction, or else the last column that is not a coordinate or the id.</param>
    public static MapLayer OfColumn(SpatialData data, string? name)
    {
        if (Locations.Coordinates(data).X.Length == 0)
        {
            throw Errors.BadData("NoRows", $"There are no rows in {data.Name}, so there is nothing to map.");
        }

        Column? column = name is not null
            ? data.Column(name)
            : data.FindColumn(ColumnName.Prediction)
                ?? data.Columns.LastOrDefault(other => !data.Roles.Names().Contains(other.Name));
        return column switch
        {
            null => new(data, "Sites", new double[data.SiteCount]) { Categories = ["Site"] },
            { Kind: ColumnKind.Text, StrayRow: null } => OfTexts(data, column),
            { Kind: ColumnKind.Boolean } => new(data, column.Name, column.Numbers) { Categories = ["False", "True"] },
            { Name: ColumnName.Residual or ColumnName.SpatialEffect } => new(
                data,
                column.Name,
                data.Numbers(column.Name)
            )
            {
                IsSigned = true,
            },
            { Name: ColumnName.Prediction } => new(data, column.Name, data.Numbers(column.Name))
            {
                Findings = FindingsOf(data),
            },
            _ => OfNumbers(data, column.Name, data.Numbers(column.Name)),
        };
    }

    /// <summary>
    /// One layer for each value of a column, or else for each time that the same sites come again, all on one colour
    /// scale.
    /// </summary>
    public IReadOnlyList<MapLayer> Split(string? replicateColumn)
    {
        if ((replicateColumn is null ? Repeats() : Grouping.By(Sites, replicateColumn)) is not { } groups)
        {
            return [this];
        }

        string name = replicateColumn is null ? "set" : Sites.Column(replicateColumn).Name;
        Axis range = Axis.Around("", Values, margin: 0);
        return
        [
            .. Enumerable
                .Range(0, Values.Length)
                .GroupBy(row => groups.GroupOfRow[row])
                .Select(group =>
                    this with
                    {
                        Sites = Sites.Take([.. group]),
                        Values = [.. group.Select(row => Values[row])],
                        Findings = Findings is null ? null : [.. group.Select(row => Findings[row])],
                        SharedRange = range,
                        Part = $"{name} {groups.Labels[group.Key]}",
                    }
                ),
        ];
    }

    // The rows of several results arrive as one table, and must not be averaged into one map.
    private Grouping? Repeats()
    {
        (double[] x, double[] y) = Locations.Coordinates(Sites);
        int period = Enumerable.Range(1, x.Length - 1).FirstOrDefault(row => x[row] == x[0] && y[row] == y[0]);
        return
            period > 1
            && x.Length % period == 0
            && x.AsSpan(period).SequenceEqual(x.AsSpan(..^period))
            && y.AsSpan(period).SequenceEqual(y.AsSpan(..^period))
            ? new(
                [.. Enumerable.Range(0, x.Length).Select(row => row / period)],
                [.. Enumerable.Range(1, x.Length / period).Select(set => $"{set} of {x.Length / period}")]
            )
            : null;
    }

    // With more texts than colours, the rarest share the last colour.
    private static MapLayer OfTexts(SpatialData data, Column column)
    {
        string[] texts =
        [
            .. column
                .Texts.OfType<string>()
                .CountBy(text => text)
                .OrderByDescending(count => count.Value)
                .ThenBy(count => count.Key, StringComparer.Ordinal)
                .Select(count => count.Key),
        ];
        int colours = Palette.Categories.Count;
        string[] named = [.. texts.Take(texts.Length > colours ? colours - 1 : colours).Order(StringComparer.Ordinal)];
        double[] codes = Array.ConvertAll(column.Texts, text => text is null ? double.NaN
            : Array.IndexOf(named, text) is >= 0 and int code ? code
            : named.Length);
        return new(data, column.Name, codes)
        {
            Categories =
                texts.Length > colours ? [.. named, $"{Phrase.Whole(texts.Length - named.Length)} others"] : named,
        };
    }

    private static double[]? FindingsOf(SpatialData predictions)
    {
        if (
            predictions.FindColumn(ColumnName.Surveyed) is not { Kind: ColumnKind.Boolean } surveyed
            || predictions.FindColumn(ColumnName.Residual) is not { Kind: ColumnKind.Number } residual
        )
        {
            return null;
        }

        double[] found =
        [
            .. predictions
                .Numbers(ColumnName.Prediction)
                .Select(
                    (value, site) =>
                        surveyed.Numbers[site] == 1 ? Math.Round(value + residual.Numbers[site], 6) : double.NaN
                ),
        ];
        return Presences.AreAll(found) ? found : null;
    }
}
