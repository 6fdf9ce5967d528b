using System.Runtime.CompilerServices;
using AutoModels.Data.Search;
using AutoModels.Numerics;

namespace AutoModels.Covariance.Factors;

/// <summary>
/// Orders sites from coarse to fine: each is about as far as any from those before it (Guinness 2018). Taking the sites
/// in rounds of nearly equal distance spares the heap that the exact order needs. Rows may come in any order.
/// </summary>
internal static class MaxMinOrder
{
    // A round takes sites down to this share of the greatest squared distance.
    private const double Round = 0.8;

    /// <param name="given">Sites that come before all of these, if there are any.</param>
    /// <param name="tieBreak">Orders the sites that share a location.</param>
    public static int[] Of(Locations sites, LocationTree? given, double[]? tieBreak, Work work)
    {
        int[] sorted = ByCoordinates(sites, tieBreak);
        Locations places = sites.Take(sorted);
        var tree = new LocationTree(places, work);
        double[] squared = Vectors.Filled(places.Count, double.PositiveInfinity);
        for (int site = 0, nearest = 0; given is not null && site < places.Count; site++)
        {
            work.CheckCancelled();
            given.Nearest(places, site, new(ref nearest), squared.AsSpan(site, 1));
        }

        int[] order = InRounds(tree, squared, work);
        for (int rank = 0; rank < order.Length; rank++)
        {
            order[rank] = sorted[order[rank]];
        }

        return order;
    }

    private static int[] ByCoordinates(Locations sites, double[]? tieBreak)
    {
        double[][] keys = tieBreak is null ? sites.Axes : [.. sites.Axes, tieBreak];
        int[] sorted = [.. Enumerable.Range(0, sites.Count)];
        SortBy(keys, sorted, new double[sorted.Length]);
        return sorted;
    }

    // Sorts by the first key, and each run of ties by the others.
    private static void SortBy(ReadOnlySpan<double[]> keys, Span<int> sites, Span<double> values)
    {
        if (keys.IsEmpty)
        {
            sites.Sort();
            return;
        }

        for (int i = 0; i < sites.Length; i++)
        {
            values[i] = keys[0][sites[i]];
        }

        values.Sort(sites);
        for (int start = 0, end = 1; start < sites.Length; start = end++)
        {
            while (end < sites.Length && values[end] == values[start])
            {
                end++;
            }

            if (end - start > 1)
            {
                SortBy(keys[1..], sites[start..end], values[start..end]);
            }
        }
    }

    /// <param name="squared">Each site's squared distance from those that have been taken.</param>
    [MethodImpl(Vectors.Hot)]
    private static int[] InRounds(LocationTree tree, double[] squared, Work work)
    {
        int[] order = new int[squared.Length],
            waiting = tree.Sweep.ToArray();
        for (int taken = 0; taken < order.Length; )
        {
            work.Report("Ordering the sites", taken, order.Length);
            Span<int> left = waiting.AsSpan(0, order.Length - taken);
            double least = 0;
            foreach (int site in left)
            {
                least = double.MaxNative(least, Round * squared[site]);
            }

            int kept = 0;
            foreach (int site in left)
            {
                if (squared[site] < least)
                {
                    waiting[kept++] = site;
                    continue;
                }

                order[taken++] = site;
                if (least > 0)
                {
                    tree.Approach(site, least, squared);
                }
            }
        }

        return order;
    }
}
