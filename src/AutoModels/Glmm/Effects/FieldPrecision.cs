using System.Runtime.CompilerServices;
using AutoModels.Covariance.Factors;
using AutoModels.Numerics;
using AutoModels.Numerics.Sparse;

namespace AutoModels.Glmm.Effects;

/// <summary>
/// Multiplies out Vecchia's factor W into the precision WᵀW, in which two sites are linked if some row holds both. The
/// rows may come in parts, as those of the fitted sites and then of targets do. Threads may share it.
/// </summary>
internal sealed class FieldPrecision
{
    private readonly EarlierNeighbours[] parts;

    // For each site, the rows of W that it is in.
    private readonly int[][] rowsWith;

    public FieldPrecision(EarlierNeighbours[] parts, Work work)
    {
        this.parts = parts;
        int size = parts[^1].Sites.Count;
        List<int>[] holders = [.. Enumerable.Range(0, size).Select(site => new List<int> { site })];
        for (int row = 0; row < size; row++)
        {
            foreach (int site in parts[PartOf(row)].Of(row))
            {
                holders[site].Add(row);
            }
        }

        rowsWith = Array.ConvertAll(holders, rows => rows.ToArray());
        Pattern = FindPattern(work);
    }

    public SparsePattern Pattern { get; }

    /// <summary>The diagonal, and one value for each entry of the pattern.</summary>
    /// <param name="factors">One for each part.</param>
    [MethodImpl(Vectors.Hot)]
    public void Fill(SparseFactor[] factors, double[] diagonal, double[] links)
    {
        double[] sums = new double[Pattern.Size];
        for (int site = 0; site < sums.Length; site++)
        {
            foreach (int row in rowsWith[site])
            {
                SparseFactor factor = factors[PartOf(row)];
                ReadOnlySpan<int> members = factor.Neighbours.Of(row);
                ReadOnlySpan<double> entries = factor.Row(row);
                double own = row == site ? factor.Diagonal(row) : entries[members.IndexOf(site)];
                sums[row] += own * factor.Diagonal(row);
                for (int i = 0; i < members.Length; i++)
                {
                    sums[members[i]] += own * entries[i];
                }
            }

            diagonal[site] = sums[site];
            sums[site] = 0;
            for (int entry = Pattern.Starts[site]; entry < Pattern.Starts[site + 1]; entry++)
            {
                links[entry] = sums[Pattern.Columns[entry]];
                sums[Pattern.Columns[entry]] = 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PartOf(int row) => row < parts[^1].Given ? 0 : parts.Length - 1;

    private SparsePattern FindPattern(Work work)
    {
        int[] starts = new int[rowsWith.Length + 1];
        int[] seenBy = new int[rowsWith.Length];
        Array.Fill(seenBy, -1);
        List<int> columns = [];
        void Link(int site, int other)
        {
            if (seenBy[other] != site && other != site)
            {
                seenBy[other] = site;
                columns.Add(other);
            }
        }

        for (int site = 0; site < rowsWith.Length; site++)
        {
            work.CheckCancelled();
            foreach (int row in rowsWith[site])
            {
                Link(site, row);
                foreach (int other in parts[PartOf(row)].Of(row))
                {
                    Link(site, other);
                }
            }

            starts[site + 1] = columns.Count;
        }

        return new(starts, [.. columns]);
    }
}
