using System.Runtime.CompilerServices;
using AutoModels.Numerics;

namespace AutoModels.Neighbourhoods;

/// <summary>
/// A weight matrix by compressed rows: site n's entries are at Starts[n] up to Starts[n + 1], in no set order. It has
/// no diagonal entries, zeros or repeats.
/// </summary>
internal sealed record SparseRows(int[] Starts, int[] Neighbours, double[] Weights)
{
    // The weight of every entry, where they are known to be equal. Most templates' are, and an array of them would be
    // the largest in a fit.
    private double? soleWeight;

    public double[] Weights
    {
        get => field ??= Vectors.Filled(Neighbours.Length, soleWeight ?? 0);
        init
        {
            field = value;
            soleWeight = null;
        }
    } = Weights;

    public int SiteCount => Starts.Length - 1;

    /// <summary>A matrix of equal weights, whose array is made only if it is asked for.</summary>
    public static SparseRows OfEqual(int[] starts, int[] neighbours, double weight) =>
        new(starts, neighbours, null!) { soleWeight = weight };

    /// <summary>Builds the matrix from each site's list, asked for in order.</summary>
    public static SparseRows Of(int siteCount, Func<int, IEnumerable<(int Neighbour, double Weight)>> entriesOf)
    {
        int[] starts = new int[siteCount + 1];
        List<int> neighbours = [];
        List<double> weights = [];
        for (int site = 0; site < siteCount; site++)
        {
            foreach ((int neighbour, double weight) in entriesOf(site))
            {
                neighbours.Add(neighbour);
                weights.Add(weight);
            }

            starts[site + 1] = neighbours.Count;
        }

        return new(starts, [.. neighbours], [.. weights]);
    }

    public double WeightAt(int entry) => soleWeight ?? Weights[entry];

    public ReadOnlySpan<int> NeighboursOf(int site) => Neighbours.AsSpan(Starts[site]..Starts[site + 1]);

    public ReadOnlySpan<double> WeightsOf(int site) => Weights.AsSpan(Starts[site]..Starts[site + 1]);

    public IEnumerable<(int Neighbour, double Weight)> EntriesOf(int site) =>
        Enumerable
            .Range(Starts[site], Starts[site + 1] - Starts[site])
            .Select(entry => (Neighbours[entry], Weights[entry]));

    /// <summary>Σ w y over one site's neighbours: NaN if any of them is missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double WeightedSum(int site, ReadOnlySpan<double> values)
    {
        int[] neighbours = Neighbours;
        double sum = 0;
        if (soleWeight is double weight)
        {
            for (int entry = Starts[site], end = Starts[site + 1]; entry < end; entry++)
            {
                sum += weight * values[neighbours[entry]];
            }

            return sum;
        }

        double[] weights = Weights;
        for (int entry = Starts[site], end = Starts[site + 1]; entry < end; entry++)
        {
            sum += weights[entry] * values[neighbours[entry]];
        }

        return sum;
    }

    /// <summary>The largest of the sites' Σ |w|.</summary>
    public double LargestTotal()
    {
        double largest = 0;
        for (int site = 0; site < SiteCount; site++)
        {
            double total = 0;
            for (int entry = Starts[site]; entry < Starts[site + 1]; entry++)
            {
                total += Math.Abs(WeightAt(entry));
            }

            largest = Math.Max(largest, total);
        }

        return largest;
    }

    /// <summary>W y.</summary>
    public double[] Multiply(ReadOnlySpan<double> values)
    {
        double[] sums = LargeArray.Uninitialised<double>(SiteCount);
        Multiply(values, sums);
        return sums;
    }

    public void Multiply(ReadOnlySpan<double> values, Span<double> sums)
    {
        for (int site = 0; site < sums.Length; site++)
        {
            sums[site] = WeightedSum(site, values);
        }
    }

    /// <summary>The same neighbours, with each weight replaced by a function of (site, neighbour, weight).</summary>
    public SparseRows Reweighted(Func<int, int, double, double> newWeight)
    {
        double[] weights = new double[Weights.Length];
        for (int site = 0; site < SiteCount; site++)
        {
            for (int entry = Starts[site]; entry < Starts[site + 1]; entry++)
            {
                weights[entry] = newWeight(site, Neighbours[entry], Weights[entry]);
            }
        }

        return this with
        {
            Weights = weights,
        };
    }

    /// <summary>The matrix of some sites, in the order given, without their links to any others.</summary>
    public SparseRows Among(int[] sites)
    {
        int[] placeOf = new int[SiteCount];
        Array.Fill(placeOf, -1);
        int most = 0;
        for (int place = 0; place < sites.Length; place++)
        {
            placeOf[sites[place]] = place;
            most += NeighboursOf(sites[place]).Length;
        }

        int[] starts = new int[sites.Length + 1];
        int[] neighbours = new int[most];
        double[] weights = new double[most];
        int count = 0;
        for (int place = 0; place < sites.Length; place++)
        {
            for (int entry = Starts[sites[place]]; entry < Starts[sites[place] + 1]; entry++)
            {
                if (placeOf[Neighbours[entry]] >= 0)
                {
                    neighbours[count] = placeOf[Neighbours[entry]];
                    weights[count] = Weights[entry];
                    count++;
                }
            }

            starts[place + 1] = count;
        }

        return count == most ? new(starts, neighbours, weights) : new(starts, neighbours[..count], weights[..count]);
    }

    public SparseRows Transposed()
    {
        int[] starts = new int[Starts.Length],
            neighbours = new int[Neighbours.Length];
        double[] weights = new double[Weights.Length];
        foreach (int neighbour in Neighbours)
        {
            starts[neighbour + 1]++;
        }

        for (int site = 0; site < SiteCount; site++)
        {
            starts[site + 1] += starts[site];
        }

        int[] next = [.. starts];
        for (int site = 0; site < SiteCount; site++)
        {
            for (int entry = Starts[site]; entry < Starts[site + 1]; entry++)
            {
                int at = next[Neighbours[entry]]++;
                (neighbours[at], weights[at]) = (site, Weights[entry]);
            }
        }

        return new(starts, neighbours, weights);
    }
}
