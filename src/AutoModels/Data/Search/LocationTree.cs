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

    // The coordinates in the tree's order, so that a search reads memory that lies together.
    private readonly Point[] places;

    public LocationTree(Locations sites, Work work)
    {
        this.sites = sites;
        order = new int[sites.Count];
        places = LargeArray.Uninitialised<Point>(sites.Count);
        for (int site = 0; site < order.Length; site++)
        {
            order[site] = site;
            places[site] = Point.Of(sites, site);
        }

        splitAxis = new byte[sites.Count];
        Build(0, sites.Count, work);
    }

    private interface ICollector
    {
        double SquaredReach { get; }

        void Offer(int site, double squaredDistance);
    }

    /// <summary>Every site, in an order that keeps those that are close together.</summary>
    public ReadOnlySpan<int> Sweep => order;

    /// <summary>
    /// Replaces the list's contents with the sites no farther than the radius from a point, in row order.
    /// </summary>
    public void Within(Locations points, int point, double radius, List<int> found)
    {
        found.Clear();
        var collector = new RadiusCollector(radius * radius, found);
        Search(0, order.Length, Point.Of(points, point), ref collector);
        found.Sort();
    }

    /// <summary>Lowers each site's entry to its squared distance from one site, if that is within a reach.</summary>
    public void Approach(int site, double squaredReach, double[] squaredDistances)
    {
        var collector = new LeastCollector(squaredReach, squaredDistances);
        Search(0, order.Length, Point.Of(sites, site), ref collector);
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

        Nearest(Point.Of(points, point), reach, int.MaxValue, found, squaredDistances);
    }

    /// <summary>The same among the sites before a row, of which there must be enough. It needs no bound.</summary>
    public void NearestBefore(Locations points, int point, int before, Span<int> found, Span<double> squared) =>
        Nearest(Point.Of(points, point), double.PositiveInfinity, before, found, squared);

    [MethodImpl(Vectors.Hot)]
    private void Nearest(Point point, double squaredReach, int before, Span<int> found, Span<double> squared)
    {
        found[^1] = int.MaxValue;
        squared[^1] = squaredReach;
        var collector = new NearestCollector(found, squared, before);
        Search(0, order.Length, point, ref collector);
    }

    [MethodImpl(Vectors.Hot)]
    private void Build(int start, int end, Work work)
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
            foreach (ref Point place in places.AsSpan(start, end - start))
            {
                low = double.MinNative(low, place[axis]);
                high = double.MaxNative(high, place[axis]);
            }

            if (high - low > widest)
            {
                widest = high - low;
                splitAxis[middle] = axis;
            }
        }

        SplitAt(middle, start, end - 1, splitAxis[middle]);
        Build(start, middle, work);
        Build(middle + 1, end, work);
    }

    // Hoare's selection. The pivot's place is scrambled, so that no order of the rows makes it slow.
    [MethodImpl(Vectors.Hot)]
    private void SplitAt(int middle, int first, int last, int axis)
    {
        while (first < last)
        {
            int chosen = first + (int)(RandomSource.Mix((ulong)(first + last)) % (ulong)(last - first + 1));
            double pivot = places[chosen][axis];
            int low = first,
                high = last;
            while (low <= high)
            {
                while (places[low][axis] < pivot)
                {
                    low++;
                }

                while (places[high][axis] > pivot)
                {
                    high--;
                }

                if (low <= high)
                {
                    (places[low], places[high]) = (places[high], places[low]);
                    (order[low], order[high]) = (order[high], order[low]);
                    low++;
                    high--;
                }
            }

            first = high < middle ? low : first;
            last = middle < low ? high : last;
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void Search<TCollector>(int start, int end, in Point point, ref TCollector collector)
        where TCollector : ICollector, allows ref struct
    {
        if (end - start <= LeafSize)
        {
            for (int i = start; i < end; i++)
            {
                collector.Offer(order[i], (places[i] - point).SquaredLength);
            }

            return;
        }

        int middle = (start + end) / 2,
            axis = splitAxis[middle];
        double side = point[axis] - places[middle][axis];
        Search(side < 0 ? start : middle + 1, side < 0 ? middle : end, point, ref collector);
        if (side * side <= collector.SquaredReach)
        {
            collector.Offer(order[middle], (places[middle] - point).SquaredLength);
            Search(side < 0 ? middle + 1 : start, side < 0 ? end : middle, point, ref collector);
        }
    }

    private readonly struct LeastCollector(double squaredReach, double[] least) : ICollector
    {
        public double SquaredReach => squaredReach;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Offer(int site, double squaredDistance) =>
            least[site] = double.MinNative(least[site], squaredDistance);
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
    private ref struct NearestCollector(Span<int> found, Span<double> squaredDistances, int before) : ICollector
    {
        private readonly Span<int> found = found;
        private readonly Span<double> distances = squaredDistances;
        private int held;

        public readonly double SquaredReach => distances[^1];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Offer(int site, double squaredDistance)
        {
            if (
                site < before
                && (squaredDistance < distances[^1] || (squaredDistance == distances[^1] && site < found[^1]))
            )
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
