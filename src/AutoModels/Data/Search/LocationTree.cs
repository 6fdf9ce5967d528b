using System.Runtime.CompilerServices;
using AutoModels.Numerics;

namespace AutoModels.Data.Search;

/// <summary>A k-d tree, for the sites near a point. Any number of threads may search it.</summary>
internal sealed class LocationTree
{
    private const int LeafSize = 8;
    private readonly Locations sites;
    private readonly int[] order;
    private readonly byte[] splitAxis;

    public LocationTree(Locations sites, Work work)
    {
        this.sites = sites;
        order = [.. Enumerable.Range(0, sites.Count)];
        splitAxis = new byte[sites.Count];
        Build(0, sites.Count, new double[sites.Count], work);
    }

    private interface ICollector
    {
        double SquaredReach { get; }

        void Offer(int site, double squaredDistance);
    }

    /// <summary>
    /// Replaces the list's contents with the sites no farther than the radius from a point, in row order.
    /// </summary>
    public void Within(Locations points, int point, double radius, List<int> found)
    {
        found.Clear();
        var collector = new RadiusCollector(radius * radius, found);
        Search(0, order.Length, points, point, ref collector);
        found.Sort();
    }

    /// <summary>Fills the spans with the sites nearest to a point, nearest first. Ties go to the earlier row.</summary>
    /// <param name="found">
    /// On entry, any distinct sites. They bound the search, so those of a point close by make it quick.
    /// </param>
    [MethodImpl(Vectors.Hot)]
    public void Nearest(Locations points, int point, Span<int> found, Span<double> squaredDistances)
    {
        double reach = 0;
        foreach (int site in found)
        {
            reach = double.MaxNative(reach, sites.SquaredDistance(site, points, point));
        }

        (found[^1], squaredDistances[^1]) = (int.MaxValue, reach);
        var collector = new NearestCollector(found, squaredDistances);
        Search(0, order.Length, points, point, ref collector);
    }

    private void Build(int start, int end, double[] keys, Work work)
    {
        if (end - start <= LeafSize)
        {
            return;
        }

        work.CheckCancelled();
        int middle = (start + end) / 2;
        double widest = -1;
        for (byte axis = 0; axis < sites.Axes.Length; axis++)
        {
            double low = double.MaxValue,
                high = double.MinValue;
            for (int i = start; i < end; i++)
            {
                double value = sites.Axes[axis][order[i]];
                (low, high) = (Math.Min(low, value), Math.Max(high, value));
            }

            if (high - low > widest)
            {
                (widest, splitAxis[middle]) = (high - low, axis);
            }
        }

        for (int i = start; i < end; i++)
        {
            keys[i] = sites.Axes[splitAxis[middle]][order[i]];
        }

        Array.Sort(keys, order, start, end - start);
        Build(start, middle, keys, work);
        Build(middle + 1, end, keys, work);
    }

    [MethodImpl(Vectors.Hot)]
    private void Search<TCollector>(int start, int end, Locations points, int point, ref TCollector collector)
        where TCollector : ICollector, allows ref struct
    {
        if (end - start <= LeafSize)
        {
            for (int i = start; i < end; i++)
            {
                collector.Offer(order[i], sites.SquaredDistance(order[i], points, point));
            }

            return;
        }

        int middle = (start + end) / 2,
            axis = splitAxis[middle];
        double side = points.Axes[axis][point] - sites.Axes[axis][order[middle]];
        collector.Offer(order[middle], sites.SquaredDistance(order[middle], points, point));
        Search(side < 0 ? start : middle + 1, side < 0 ? middle : end, points, point, ref collector);
        if (side * side <= collector.SquaredReach)
        {
            Search(side < 0 ? middle + 1 : start, side < 0 ? end : middle, points, point, ref collector);
        }
    }

    private readonly struct RadiusCollector(double squaredRadius, List<int> found) : ICollector
    {
        public double SquaredReach => squaredRadius;

        public void Offer(int site, double squaredDistance)
        {
            if (squaredDistance <= squaredRadius)
            {
                found.Add(site);
            }
        }
    }

    // The last place holds the bound until enough sites have been found.
    private ref struct NearestCollector(Span<int> found, Span<double> squaredDistances) : ICollector
    {
        private readonly Span<int> found = found;
        private readonly Span<double> distances = squaredDistances;
        private int held;

        public readonly double SquaredReach => distances[^1];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Offer(int site, double squaredDistance)
        {
            if (squaredDistance < distances[^1] || (squaredDistance == distances[^1] && site < found[^1]))
            {
                Insert(found, distances, Math.Min(held++, found.Length - 1), site, squaredDistance);
            }
        }

        [MethodImpl(Vectors.Hot)]
        private static void Insert(Span<int> found, Span<double> distances, int at, int site, double squaredDistance)
        {
            for (
                ;
                at > 0
                    && squaredDistance <= distances[at - 1]
                    && (squaredDistance < distances[at - 1] || site < found[at - 1]);
                at--
            )
            {
                (found[at], distances[at]) = (found[at - 1], distances[at - 1]);
            }

            (found[at], distances[at]) = (site, squaredDistance);
        }
    }
}
