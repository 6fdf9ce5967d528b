using System.Runtime.CompilerServices;

namespace AutoModels.Numerics.Sparse;

// The factor as the covariance A⁻¹ = R Rᵀ, where R is L⁻ᵀ with its rows back in the matrix's order.
internal sealed partial class SparseCholesky
{
    /// <summary>x ← R z, which gives standard normals the precision A.</summary>
    public void MultiplyRoot(ReadOnlySpan<double> z, Span<double> x) => SolveUpper([.. z], x);

    /// <summary>z ← Rᵀx.</summary>
    [MethodImpl(Vectors.Hot)]
    public void MultiplyRootTransposed(ReadOnlySpan<double> x, Span<double> z)
    {
        z.Clear();
        for (int column = 0; column < pattern.Size; column++)
        {
            ReadOnlySpan<int> rows = pattern.RowsOf(column);
            ReadOnlySpan<double> entries = values.AsSpan(pattern.ValueStarts[column], rows.Length);
            double solved = z[column] = (z[column] + x[pattern.Order[column]]) / entries[0];
            for (int i = 1; i < rows.Length; i++)
            {
                z[rows[i]] -= entries[i] * solved;
            }
        }
    }

    /// <summary>
    /// The diagonal of A⁻¹, by Takahashi's recursion, which needs the inverse only where the factor has entries.
    /// </summary>
    [MethodImpl(Vectors.Hot)]
    public double[] InverseDiagonal(CancellationToken cancellation)
    {
        double[] inverse = new double[values.Length],
            diagonal = new double[pattern.Size];
        for (int column = pattern.Size - 1; column >= 0; column--)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<int> rows = pattern.RowsOf(column);
            ReadOnlySpan<double> entries = values.AsSpan(pattern.ValueStarts[column], rows.Length);
            Span<double> own = inverse.AsSpan(pattern.ValueStarts[column], rows.Length);
            for (int i = 1; i < rows.Length; i++)
            {
                // This column's later rows are all among the rows of column rows[i].
                ReadOnlySpan<int> laterRows = pattern.RowsOf(rows[i]);
                ReadOnlySpan<double> later = inverse.AsSpan(pattern.ValueStarts[rows[i]], laterRows.Length);
                double sum = entries[i] * later[0];
                for (int k = i + 1, at = 1; k < rows.Length; at++)
                {
                    if (laterRows[at] == rows[k])
                    {
                        sum += entries[k] * later[at];
                        own[k++] -= entries[i] * later[at];
                    }
                }

                own[i] = (own[i] - sum) / entries[0];
            }

            diagonal[pattern.Order[column]] = own[0] =
                ((1 / entries[0]) - Vectors.Dot(entries[1..], own[1..])) / entries[0];
        }

        return diagonal;
    }
}
