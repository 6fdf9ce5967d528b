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
        int[] found = new int[count * data.SiteCount];
        foreach (int[] rows in groups)
        {
            Search(locations.Take(rows), rows, count, found, work);
        }

        SparseRows links = MutualLinks.Of(data.SiteCount, row => found.AsSpan(row * count, count));
        return new(data, links, new($"{count} nearest", ReplicateColumn: replicateColumn));
    }

    // Sites are taken in the tree's order, so that each search reads what the last one did.
    private static void Search(Locations group, int[] rows, int count, int[] found, Work work)
    {
        var tree = new LocationTree(group, work);
        work.For(
            "Finding neighbours",
            rows.Length,
            () => (Sites: new int[count + 1], Squares: new double[count + 1]),
            (place, near) =>
            {
                int site = tree.Sweep[place];
                tree.NearestBefore(group, site, int.MaxValue, near.Sites, near.Squares);

                // A site is among its own nearest, unless enough earlier rows share its location.
                int own = Array.IndexOf(near.Sites, site) is >= 0 and int at ? at : count;
                for (int rank = 0; rank < count; rank++)
                {
                    found[(rows[site] * count) + rank] = rows[near.Sites[rank < own ? rank : rank + 1]];
                }
            }
        );
    }
}
