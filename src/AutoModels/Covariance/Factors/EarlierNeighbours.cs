using System.Runtime.CompilerServices;
using AutoModels.Data.Search;
using AutoModels.Numerics;

namespace AutoModels.Covariance.Factors;

/// <summary>
/// What each site is conditioned on in Vecchia's (1988) approximation: its nearest sites among those before it in the
/// max-min order. It depends on the locations alone, so one serves every covariance. Threads may share it.
/// </summary>
internal sealed class EarlierNeighbours
{
    /// <summary>More than this changes an estimate by little (Guinness 2018).</summary>
    public const int Usual = 30;

    private const int Block = 512;
    private readonly int[] neighbours,
        places;
    private readonly Locations measured;

    /// <param name="given">
    /// How many of the first sites have known values. They come before all others, and get no neighbours themselves.
    /// </param>
    /// <param name="tieBreak">Orders the sites that share a location, so that the order of the rows cannot.</param>
    /// <param name="stretch">How nearness is measured, as in <see cref="IPairs.Distances"/>.</param>
    public EarlierNeighbours(
        Locations sites,
        int most,
        Work work,
        int given = 0,
        double[]? tieBreak = null,
        Point stretch = default
    )
    {
        Sites = sites;
        measured = stretch == default ? sites : Stretched(sites, stretch);
        Given = given;
        Most = Math.Min(most, given > 0 ? given : sites.Count - 1);
        Head = given > 0 ? 0 : Most + 1;
        if ((long)(sites.Count - given) * (Most + 1) > Array.MaxLength / 4)
        {
            throw Errors.OverLimit(
                "TooManySites",
                $"{Phrase.Count(sites.Count - given, "site")} with {Phrase.Count(Most, "neighbour")} each would not "
                    + "fit in memory. Use fewer sites or a smaller -MaxNeighbours."
            );
        }

        int[] known = Ordered(0, given, null, tieBreak, work);
        LocationTree? knownTree = given > 0 ? new(measured.Take(known), work) : null;
        Order = Ordered(given, sites.Count - given, knownTree, tieBreak, work);
        neighbours = LargeArray.Uninitialised<int>(Order.Length * Most);
        places = new int[sites.Count];
        for (int rank = 0; rank < Head; rank++)
        {
            places[Order[rank]] = rank;
            Order.AsSpan(0, rank).CopyTo(Slot(Order[rank]));
            Slot(Order[rank])[rank..].Fill(-1);
        }

        Sweep = FindAll([.. known, .. Order], work);
    }

    public Locations Sites { get; }

    public int Given { get; }

    /// <summary>How many neighbours a site has, unless it is in the head.</summary>
    public int Most { get; }

    /// <summary>How many of the first sites in the order have all the earlier ones as neighbours.</summary>
    public int Head { get; }

    /// <summary>The sites that are not given, each after its neighbours.</summary>
    public int[] Order { get; }

    /// <summary>Those after the head, with sites that share neighbours together, which suits the cache.</summary>
    public int[] Sweep { get; }

    /// <summary>A site's place in the head followed by the sweep, which is the order that rows are stored in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceOf(int site) => places[site];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Of(int site)
    {
        Span<int> slot = Slot(site);
        return slot.IsEmpty || slot[^1] >= 0 ? slot : slot[..slot.IndexOf(-1)];
    }

    private static Locations Stretched(Locations sites, Point stretch)
    {
        double gain = (Math.Sqrt(1 + stretch.SquaredLength) - 1) / stretch.SquaredLength;
        double[][] axes = Array.ConvertAll(sites.Axes, Vectors.Copy);
        for (int site = 0; site < sites.Count; site++)
        {
            double shift = gain * Point.Of(sites, site).Dot(stretch);
            for (int axis = 0; axis < axes.Length; axis++)
            {
                axes[axis][site] += shift * stretch[axis];
            }
        }

        return new(axes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> Slot(int site) => neighbours.AsSpan(places[site] * Most, Most);

    private int[] Ordered(int first, int count, LocationTree? before, double[]? tieBreak, Work work)
    {
        int[] part = [.. Enumerable.Range(first, count)];
        double[]? ties = tieBreak is null ? null : Vectors.Gather(tieBreak, part);
        return Array.ConvertAll(MaxMinOrder.Of(measured.Take(part), before, ties, work), site => first + site);
    }

    // The later half of the sites search a tree of all, the quarter before them a tree of half, and so on. So at least
    // half of what a search meets is early enough.
    private int[] FindAll(int[] siteOfRank, Work work)
    {
        List<int> sweep = new(Order.Length);
        int first = Given + Head;
        for (int end = siteOfRank.Length; end > first; end /= 2)
        {
            Locations ranked = measured.Take(siteOfRank[..end]);
            var tree = new LocationTree(ranked, work);
            List<int> ranks = [];
            foreach (int rank in tree.Sweep)
            {
                if (rank >= Math.Max(first, end / 2))
                {
                    ranks.Add(rank);
                    places[siteOfRank[rank]] = Head + sweep.Count;
                    sweep.Add(siteOfRank[rank]);
                }
            }

            work.For("Finding neighbours", (ranks.Count + Block - 1) / Block, block =>
            {
                double[] squared = new double[Most];
                for (int i = block * Block; i < Math.Min(ranks.Count, (block + 1) * Block); i++)
                {
                    Span<int> found = Slot(siteOfRank[ranks[i]]);
                    tree.NearestBefore(ranked, ranks[i], ranks[i], found, squared);
                    foreach (ref int neighbour in found)
                    {
                        neighbour = siteOfRank[neighbour];
                    }
                }
            });
        }

        return [.. sweep];
    }
}
