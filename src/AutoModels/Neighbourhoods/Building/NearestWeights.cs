using AutoModels.Data;
using AutoModels.Data.Search;
using AutoModels.Data.Tables;

namespace AutoModels.Neighbourhoods.Building;

/// <summary>
/// Weights of 1 between two sites if either is among the other's nearest. Ties go to the earlier row.
/// </summary>
internal static class NearestWeights
{
    public static NeighbourhoodWeight Of(SpatialData data, int count, string? replicateColumn, Work work)
    {
        var locations = Locations.Of(data);
        int[][] groups = replicateColumn is null
            ?
            [
                [.. Enumerable.Range(0, data.SiteCount)],
            ]
            : [.. Grouping.By(data, replicateColumn).Members()];
        int fewest = groups.Min(rows => rows.Length);
        if (count >= fewest)
        {
            throw Errors.BadArgument(
                "TooFewSites",
                $"-Nearest {count} needs more sites than that, "
                    + $"and {(replicateColumn is null ? "" : "a replicate of ")}{data.Name} has "
                    + $"{Phrase.Whole(fewest)}. Lower it."
            );
        }

        NeighbourhoodWeight.CheckSize(2L * count * data.SiteCount);
        var found = new List<int>[data.SiteCount];
        foreach (int[] rows in groups)
        {
            Locations group = locations.Take(rows);
            var tree = new LocationTree(group, work);
            work.For(
                "Finding neighbours",
                rows.Length,
                () => (Sites: new int[count + 1], Squares: new double[count + 1]),
                (site, near) =>
                {
                    tree.NearestBefore(group, site, int.MaxValue, near.Sites, near.Squares);
                    found[rows[site]] =
                    [
                        .. near.Sites.Where(other => other != site).Take(count).Select(other => rows[other]),
                    ];
                }
            );
        }

        return new(data, MutualLinks.Of(found), new($"{count} nearest", ReplicateColumn: replicateColumn));
    }
}
