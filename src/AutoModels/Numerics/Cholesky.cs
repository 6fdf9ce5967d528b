using System.Runtime.CompilerServices;

namespace AutoModels.Numerics;

/// <summary>A = L Lᵀ in place, on a row-major n × n span of which only the lower triangle is used. Nothing is allocated.</summary>
internal static class Cholesky
{
    /// <summary>Returns -1, or the first row whose pivot is not above <paramref name="tolerance"/> times its diagonal entry.</summary>
    [MethodImpl(Vectors.Hot)]
    public static int Factor(Span<double> matrix, int n, double tolerance = 1e-13)
    {
        for (int i = 0; i < n; i++)
        {
            Span<double> row = matrix.Slice(i * n, i + 1);
            SolveLower(matrix, n, row[..i]);
            double pivot = row[i] - Vectors.Dot(row[..i], row);
            if (!(pivot > tolerance * Math.Abs(row[i])))
            {
                return i;
            }

            row[i] = Math.Sqrt(pivot);
        }

        return -1;
    }

    /// <summary>x ← L⁻¹x. A shorter x uses the leading rows of L.</summary>
    [MethodImpl(Vectors.Hot)]
    public static void SolveLower(ReadOnlySpan<double> factor, int n, Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = (x[i] - Vectors.Dot(factor.Slice(i * n, i), x)) / factor[(i * n) + i];
        }
    }

    /// <summary>x ← L⁻ᵀx.</summary>
    [MethodImpl(Vectors.Hot)]
    public static void SolveUpper(ReadOnlySpan<double> factor, int n, Span<double> x)
    {
        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= factor[(i * n) + i];
            Vectors.AddScaled(x[..i], -x[i], factor.Slice(i * n, i));
        }
    }

    /// <summary>x ← A⁻¹x.</summary>
    public static void Solve(ReadOnlySpan<double> factor, int n, Span<double> x)
    {
        SolveLower(factor, n, x);
        SolveUpper(factor, n, x);
    }

    /// <summary>x ← Lx, which gives standard normals the covariance A.</summary>
    public static void MultiplyLower(ReadOnlySpan<double> factor, int n, Span<double> x)
    {
        for (int i = n - 1; i >= 0; i--)
        {
            x[i] = Vectors.Dot(factor.Slice(i * n, i + 1), x);
        }
    }

    /// <summary>log |A|.</summary>
    public static double LogDeterminant(ReadOnlySpan<double> factor, int n)
    {
        double sum = 0;
        for (int i = 0; i < n; i++)
        {
            sum += Math.Log(factor[(i * n) + i]);
        }

        return 2 * sum;
    }
}
