using System.Runtime.CompilerServices;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Covariance.Factors;

/// <summary>Entries of WᵀW, from W held column by column. Threads may share it.</summary>
internal sealed class SparsePrecision
{
    private readonly int[] starts,
        rows;
    private readonly double[] entries;

    [MethodImpl(Vectors.Hot)]
    public SparsePrecision(SparseFactor factor)
    {
        EarlierNeighbours neighbours = factor.Neighbours;
        int count = neighbours.Sites.Count;
        starts = new int[count + 1];
        foreach (int site in neighbours.Order)
        {
            foreach (int other in neighbours.Of(site))
            {
                starts[other + 1]++;
            }
        }

        for (int site = 0; site < count; site++)
        {
            starts[site + 1] += starts[site] + 1;
        }

        rows = LargeArray.Uninitialised<int>(starts[count]);
        entries = LargeArray.Uninitialised<double>(starts[count]);
        int[] next = [.. starts];
        foreach (int site in neighbours.Order)
        {
            ReadOnlySpan<int> others = neighbours.Of(site);
            ReadOnlySpan<double> row = factor.Row(site);
            for (int i = 0; i <= others.Length; i++)
            {
                int at = next[i < others.Length ? others[i] : site]++;
                rows[at] = site;
                entries[at] = i < others.Length ? row[i] : factor.Diagonal(site);
            }
        }
    }

    [MethodImpl(Vectors.Hot)]
    public SquareMatrix Among(int[] block)
    {
        if (block is [int only])
        {
            ReadOnlySpan<double> column = entries.AsSpan(starts[only]..starts[only + 1]);
            return new(1, [Vectors.Dot(column, column)]);
        }

        // Each row of W adds the products of those of its entries that lie in the block.
        SquareMatrix precision = SquareMatrix.Zero(block.Length);
        Dictionary<int, List<(int Column, double Entry)>> byRow = [];
        for (int i = 0; i < block.Length; i++)
        {
            for (int at = starts[block[i]]; at < starts[block[i] + 1]; at++)
            {
                if (!byRow.TryGetValue(rows[at], out List<(int Column, double Entry)>? met))
                {
                    met = byRow[rows[at]] = [];
                }

                met.Add((i, entries[at]));
                foreach ((int j, double entry) in met)
                {
                    precision[i, j] += entry * entries[at];
                    precision[j, i] = precision[i, j];
                }
            }
        }

        return precision;
    }
}
