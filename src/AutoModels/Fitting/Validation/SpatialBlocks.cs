using AutoModels.Data;
using AutoModels.Data.Search;
using AutoModels.Data.Tables;
using AutoModels.Numerics;

namespace AutoModels.Fitting.Validation;

/// <summary>
/// Sites sorted into the groups that cross-validation hides together. Locations alone decide, so fits to one table
/// share them.
/// </summary>
/// <param name="Of">Each row's block, from 0, with no number unused.</param>
internal sealed record SpatialBlocks(int[] Of, int Count, string Description)
{
    /// <summary>
    /// Compact blocks with about equal numbers of sites, made by cutting across the longer side again and again.
    /// </summary>
    public static SpatialBlocks Equal(SpatialData data, int count)
    {
        (double[] x, double[] y) = Locations.Coordinates(data);
        double xScale = data.IsGeographic ? double.CosPi((y.Min() + y.Max()) / 360) : 1;
        int[] blocks = new int[data.SiteCount];
        void Cut(int[] sites, int first, int parts)
        {
            if (parts == 1 || sites.Length < 2)
            {
                Array.ForEach(sites, site => blocks[site] = first);
                return;
            }

            double Extent(double[] axis) => sites.Max(site => axis[site]) - sites.Min(site => axis[site]);
            (double[] along, double[] across) = xScale * Extent(x) >= (1 - 1e-9) * Extent(y) ? (x, y) : (y, x);
            int[] sorted = [.. sites.OrderBy(site => along[site]).ThenBy(site => across[site])];
            int half = parts / 2,
                cut = Math.Max(1, (int)((long)sorted.Length * half / parts));

            // Rows at one location stay together.
            while (cut < sorted.Length && x[sorted[cut]] == x[sorted[cut - 1]] && y[sorted[cut]] == y[sorted[cut - 1]])
            {
                cut++;
            }

            Cut(sorted[..cut], first, half);
            Cut(sorted[cut..], first + half, parts - half);
        }

        Cut([.. Enumerable.Range(0, blocks.Length)], 0, count);
        return Numbered(blocks, "spatial block", "");
    }

    /// <summary>Squares whose side is in the coordinates' units, laid from the south-west corner.</summary>
    public static SpatialBlocks Squares(SpatialData data, double side)
    {
        (double[] x, double[] y) = Locations.Coordinates(data);
        (double west, double south) = (x.Min(), y.Min());
        double Step(double distance) => Math.Floor((distance / side) + 1e-6);
        return Numbered(
            [.. x.Select((_, site) => (Step(y[site] - south), Step(x[site] - west)))],
            "square block",
            $" of side {Phrase.Exact(side)}"
        );
    }

    public static SpatialBlocks ByColumn(SpatialData data, string name) =>
        Numbered(Grouping.By(data, name).GroupOfRow, "block", $" by '{data.Column(name).Name}'");

    /// <summary>
    /// A block for each location, since a row's twins would give its value away. Null if no rows share one.
    /// </summary>
    public static SpatialBlocks? ByLocation(SpatialData data)
    {
        int[] rows = [.. Enumerable.Range(0, data.SiteCount)];
        int[] firsts = SharedLocations.FirstOf(data, rows);
        return firsts.SequenceEqual(rows)
            ? null
            : Numbered(firsts, "location", "") with
            {
                Description = "leave-one-location-out",
            };
    }

    /// <summary>The blocks dealt at random into fewer groups.</summary>
    public SpatialBlocks Dealt(int folds, long seed)
    {
        if (folds > Count)
        {
            throw Errors.BadArgument(
                "TooFewBlocks",
                $"{Description} cannot fill {Phrase.Whole(folds)} folds. Lower -Folds, or make more blocks."
            );
        }

        int[] foldOfBlock = [.. Enumerable.Range(0, Count).Select(block => block % folds)];
        new RandomSource(seed, -1).Permute(foldOfBlock.AsSpan());
        return new(
            Array.ConvertAll(Of, block => foldOfBlock[block]),
            folds,
            $"{Description}, in {Phrase.Whole(folds)} folds"
        );
    }

    private static SpatialBlocks Numbered<TKey>(TKey[] keys, string noun, string qualifier)
    {
        TKey[] used = [.. keys.Distinct().Order()];
        return new(
            Array.ConvertAll(keys, key => Array.BinarySearch(used, key)),
            used.Length,
            Phrase.Count(used.Length, noun) + qualifier
        );
    }
}
