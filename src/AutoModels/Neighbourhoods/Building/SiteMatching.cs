using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Joining;
using AutoModels.Data.Tables;
using AutoModels.Neighbourhoods.Files;

namespace AutoModels.Neighbourhoods.Building;

/// <summary>
/// Carries weights over to another table of the same sites, by id or by location and never by position.
/// </summary>
internal static class SiteMatching
{
    private const string WayOn = "Build the weights from this table, or pass a template.";

    public static NeighbourhoodWeight Carry(
        NeighbourhoodWeight weights,
        SpatialData data,
        string? replicateColumn,
        Work work
    )
    {
        SpatialData sites = weights.Sites;
        string? builtWithin = weights.Origin.ReplicateColumn;
        WeightOrigin origin = weights.Origin with { ReplicateColumn = builtWithin ?? replicateColumn };
        string[] warnings = [.. weights.BuildWarnings.Union(RowNumbers.OfMatchById(sites, data))];
        (string[] ours, string[] theirs) = KeyColumns(weights, data);
        if (
            replicateColumn is null
            && ours.Zip(theirs).All(pair => SameCells(sites.Column(pair.First), data.Column(pair.Second)))
        )
        {
            return new(data, weights.Matrix, origin, warnings);
        }

        // Weights for one lattice serve each replicate of it.
        int[] layers =
            builtWithin is null && replicateColumn is not null
                ? Grouping.By(data, replicateColumn).GroupOfRow
                : new int[data.SiteCount];
        int[] siteOfRow = Find(weights, data, work);
        bool repeated = data.SiteCount > sites.SiteCount;
        var rowOfSite = new Dictionary<(int Layer, int Site), int>(data.SiteCount);
        for (int row = 0; row < siteOfRow.Length; row++)
        {
            (int, int) place = (repeated ? layers[row] : 0, siteOfRow[row]);
            if (!rowOfSite.TryAdd(place, row))
            {
                throw RepeatedSite.Error(data, rowOfSite[place], row);
            }
        }

        int RowOf(int layer, int site) =>
            rowOfSite.TryGetValue((repeated ? layer : 0, site), out int row) ? row : throw Lacking(sites, site, data);
        int Linked(int row, int site) =>
            RowOf(layers[row], site) is var other && layers[other] == layers[row]
                ? other
                : throw Errors.BadData(
                    "WeightsMismatch",
                    $"The weights join {data.Where(row)} to {data.Where(other)}, "
                        + $"which is in another '{replicateColumn}'. "
                        + "Build them with New-NeighbourhoodWeight -Replicate."
                );
        for (int site = 0; site < sites.SiteCount; site++)
        {
            RowOf(0, site);
        }

        var matrix = SparseRows.Of(data.SiteCount, row =>
            weights.Matrix.EntriesOf(siteOfRow[row]).Select(entry => (Linked(row, entry.Neighbour), entry.Weight))
        );
        return new(data, matrix, origin, warnings);
    }

    /// <summary>The weights among those of their sites that a table has, in the weights' own order.</summary>
    public static NeighbourhoodWeight Subset(NeighbourhoodWeight weights, SpatialData data, Work work)
    {
        weights = weights.WithScheme(WeightingScheme.Sum);
        int[] kept = [.. Find(weights, data, work).Distinct().Order()];
        work.Note(
            $"{Phrase.Count(weights.SiteCount - kept.Length, "site")} of the weights left out, with every link to them."
        );
        SpatialData sites = weights.Sites.Take(kept);
        return weights.EachPart(part => new(sites, part.Matrix.Among(kept), part.Origin, part.BuildWarnings));
    }

    /// <summary>Each row's place among the sites of some weights. Rows may repeat sites, and leave some out.</summary>
    public static int[] Find(NeighbourhoodWeight weights, SpatialData data, Work work)
    {
        (string[] ours, string[] theirs) = KeyColumns(weights, data);
        return Match(weights.Sites, weights.Sites.Keys(ours), data, data.Keys(theirs), work);
    }

    public static AutoModelsException Lacking(SpatialData sites, int site, SpatialData data) =>
        Errors.BadData(
            "WeightsMismatch",
            $"The weights have a site {sites.SiteName(site)} that {data.Name} lacks. "
                + $"{WayOn} If it was left out on purpose, use New-NeighbourhoodWeight -Subset."
        );

    private static (string[] Ours, string[] Theirs) KeyColumns(NeighbourhoodWeight weights, SpatialData data)
    {
        SpatialData sites = weights.Sites;
        string[] layer =
            weights.Origin.ReplicateColumn is { } column && data.FindColumn(column) is not null ? [column] : [];
        if (sites.IdColumn is { } id && (data.IdColumn ?? data.FindColumn(id)?.Name) is { } theirId)
        {
            return ([id, .. layer], [theirId, .. layer]);
        }

        return sites is { XColumn: { } x, YColumn: { } y } && data is { XColumn: { } theirX, YColumn: { } theirY }
            ? ([x, y, .. layer], [theirX, theirY, .. layer])
            : throw Errors.BadData(
                "WeightsMismatch",
                $"The weights and {data.Name} share neither ids nor coordinates, so their sites cannot be matched. "
                    + "Import the table with -Id."
            );
    }

    private static bool SameCells(Column first, Column second) =>
        first.Numbers.AsSpan().SequenceEqual(second.Numbers) && first.Texts.AsSpan().SequenceEqual(second.Texts);

    private static int[] Match(SpatialData sites, string[] siteKeys, SpatialData data, string[] rowKeys, Work work)
    {
        var siteOfKey = new Dictionary<string, int>(siteKeys.Length, StringComparer.Ordinal);
        for (int site = 0; site < siteKeys.Length; site++)
        {
            if (!siteOfKey.TryAdd(siteKeys[site], site))
            {
                throw Errors.BadData(
                    "WeightsMismatch",
                    $"The weights have two sites at {sites.SiteName(site)}, "
                        + "so they cannot be matched to another table. "
                        + "Import both with -Id."
                );
            }
        }

        work.CheckCancelled();
        return
        [
            .. rowKeys.Select(
                (key, row) =>
                    siteOfKey.TryGetValue(key, out int site)
                        ? site
                        : throw Errors.BadData(
                            "WeightsMismatch",
                            $"The site {data.SiteName(row)}, on {data.Where(row)}, "
                                + $"is not among the sites of the weights. {WayOn}"
                        )
            ),
        ];
    }
}
