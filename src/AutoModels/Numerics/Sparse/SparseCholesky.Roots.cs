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
}
