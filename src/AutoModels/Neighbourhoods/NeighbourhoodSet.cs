using System.Runtime.CompilerServices;
using AutoModels.Numerics;

namespace AutoModels.Neighbourhoods;

/// <summary>
/// The weight matrices of an auto-model, each with a dependence coefficient η of its own. The neighbours add Σ η W y to
/// a site's predictor. Most models have one matrix.
/// </summary>
internal sealed class NeighbourhoodSet
{
    private readonly Lazy<Union> union;

    public NeighbourhoodSet(SparseRows only)
        : this([Autocovariate.Name], [only]) { }

    /// <param name="names">The name of each matrix's coefficient.</param>
    public NeighbourhoodSet(string[] names, SparseRows[] matrices)
    {
        Names = names;
        Matrices = matrices;
        union = new(() => Unite(matrices));
    }

    public string[] Names { get; }

    public SparseRows[] Matrices { get; }

    public int Count => Matrices.Length;

    public int SiteCount => Matrices[0].SiteCount;

    /// <summary>Σ W, with an entry for every pair that any of the matrices joins.</summary>
    public SparseRows Links => Count == 1 ? Matrices[0] : union.Value.Links;

    /// <summary>Each matrix's weight at every entry of <see cref="Links"/>.</summary>
    public double[][] LinkWeights => Count == 1 ? [Matrices[0].Weights] : union.Value.Weights;

    /// <summary>Σ η W, on the pattern of <see cref="Links"/>.</summary>
    public SparseRows Combined(ReadOnlySpan<double> dependence) =>
        Links with
        {
            Weights = LinearCombination.Of(LinkWeights, dependence, null, Links.Weights.Length),
        };

    /// <summary>Σ η W y at one site: NaN if any of its neighbours is missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Pull(int site, double[] dependence, double[] map)
    {
        double pull = 0;
        for (int part = 0; part < dependence.Length; part++)
        {
            pull += dependence[part] * Matrices[part].WeightedSum(site, map);
        }

        return pull;
    }

    /// <summary>Whether no matrix gives a site a neighbour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsIsland(int site)
    {
        foreach (SparseRows matrix in Matrices)
        {
            if (matrix.Starts[site] != matrix.Starts[site + 1])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A bound on the number of any one site's neighbours.</summary>
    public int MostNeighbours()
    {
        int total = 0;
        foreach (SparseRows matrix in Matrices)
        {
            int[] starts = matrix.Starts;
            int most = 0;
            for (int site = 1; site < starts.Length; site++)
            {
                most = Math.Max(most, starts[site] - starts[site - 1]);
            }

            total += most;
        }

        return total;
    }

    /// <summary>For each matrix, the largest of the sites' Σ |w|.</summary>
    public double[] LargestTotals()
    {
        double[] totals = new double[Count];
        for (int part = 0; part < Count; part++)
        {
            totals[part] = Matrices[part].LargestTotal();
        }

        return totals;
    }

    /// <summary>W y for each matrix.</summary>
    public double[][] Autocovariates(double[] map) => Array.ConvertAll(Matrices, matrix => matrix.Multiply(map));

    /// <inheritdoc cref="Autocovariates(double[])"/>
    public void Autocovariates(double[] map, double[][] sums)
    {
        for (int part = 0; part < Count; part++)
        {
            Matrices[part].Multiply(map, sums[part]);
        }
    }

    /// <summary>An array of zeros for each matrix.</summary>
    public double[][] NewColumns(int length) => Array.ConvertAll(Matrices, _ => new double[length]);

    /// <summary>yᵀWy / 2 for each matrix.</summary>
    public double[] PairSums(double[] map)
    {
        double[] sums = new double[Count];
        for (int part = 0; part < sums.Length; part++)
        {
            sums[part] = PairSum(Matrices[part], map);
        }

        return sums;
    }

    public NeighbourhoodSet Transposed() => new(Names, Array.ConvertAll(Matrices, matrix => matrix.Transposed()));

    [MethodImpl(Vectors.Hot)]
    private static double PairSum(SparseRows weights, double[] map)
    {
        double sum = 0;
        for (int site = 0; site < map.Length; site++)
        {
            sum += map[site] * weights.WeightedSum(site, map);
        }

        return sum / 2;
    }

    private static Union Unite(SparseRows[] matrices)
    {
        int siteCount = matrices[0].SiteCount;
        int most = matrices.Sum(matrix => matrix.Neighbours.Length);
        int[] starts = new int[siteCount + 1];
        int[] neighbours = LargeArray.Uninitialised<int>(most);
        double[][] weights = Array.ConvertAll(matrices, _ => Vectors.Filled(most, 0));

        // Where each site last stood as a neighbour. An entry before the current row's start belongs to an earlier row.
        int[] entryOf = new int[siteCount];
        Array.Fill(entryOf, -1);
        int count = 0;
        for (int site = 0; site < siteCount; site++)
        {
            for (int part = 0; part < matrices.Length; part++)
            {
                SparseRows matrix = matrices[part];
                for (int entry = matrix.Starts[site]; entry < matrix.Starts[site + 1]; entry++)
                {
                    int neighbour = matrix.Neighbours[entry];
                    if (entryOf[neighbour] < starts[site])
                    {
                        entryOf[neighbour] = count;
                        neighbours[count] = neighbour;
                        count++;
                    }

                    weights[part][entryOf[neighbour]] = matrix.WeightAt(entry);
                }
            }

            starts[site + 1] = count;
        }

        if (count < most)
        {
            neighbours = neighbours[..count];
            weights = Array.ConvertAll(weights, part => part[..count]);
        }

        double[] total = LinearCombination.Of(weights, Vectors.Filled(weights.Length, 1), null, count);
        return new(new(starts, neighbours, total), weights);
    }

    private sealed record Union(SparseRows Links, double[][] Weights);
}
