using System.Runtime.CompilerServices;

namespace AutoModels.Numerics.Dense;

/// <summary>
/// A = L Lᵀ in place, on a row-major n × n span of which only the lower triangle is used. Without a <see cref="Work"/>
/// nothing is allocated. With one, the result is the same for any number of threads.
/// </summary>
internal static class Cholesky
{
    private const int SmallestBlocked = 20;

    /// <summary>
    /// Returns -1, or the first row whose pivot is not above <paramref name="tolerance"/> times its diagonal entry.
    /// </summary>
    [MethodImpl(Vectors.Hot)]
    public static int Factor(Span<double> matrix, int n, double tolerance = 1e-13)
    {
        if (n >= SmallestBlocked)
        {
            return BlockedCholesky.Factor(matrix, n, tolerance);
        }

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

    /// <inheritdoc cref="Factor(Span{double}, int, double)"/>
    public static int Factor(double[] matrix, int n, Work work, double tolerance = 1e-13) =>
        n >= SmallestBlocked ? BlockedCholesky.Factor(matrix, n, tolerance, work) : Factor(matrix, n, tolerance);

    /// <summary>x ← L⁻¹x for each of the vectors of length n that lie end to end.</summary>
    public static void SolveLowerEach(double[] factor, int n, double[] vectors, Work work) =>
        work.For("Solving", Panel.Needed(vectors.Length / n), index =>
        {
            int first = index * Panel.Width,
                lanes = Math.Min(Panel.Width, (vectors.Length / n) - first);
            using var panel = new Panel(n);
            panel.Rows(0, n).Clear();
            for (int lane = 0; lane < lanes; lane++)
            {
                panel.SetLane(lane, vectors.AsSpan((first + lane) * n, n));
            }

            panel.SolveLower(factor, n, 0, 0, n);
            for (int lane = 0; lane < lanes; lane++)
            {
                panel.CopyLane(lane, vectors.AsSpan((first + lane) * n, n));
            }
        });

    /// <summary>Fills another array with both triangles of A⁻¹, for twice the work of the factor.</summary>
    public static void Invert(double[] factor, int n, double[] inverse, Work work) =>
        work.For("Inverting the covariance", Panel.Needed(n), index =>
        {
            int first = index * Panel.Width,
                lanes = Math.Min(Panel.Width, n - first);
            using var panel = new Panel(n);
            panel.Rows(first, n - first).Clear();
            for (int lane = 0; lane < lanes; lane++)
            {
                panel.Rows(first + lane)[lane] = 1;
            }

            panel.SolveLower(factor, n, first, first, n);
            panel.SolveUpper(factor, n, first);
            for (int row = first; row < n; row++)
            {
                panel.Rows(row)[..lanes].CopyTo(inverse.AsSpan((row * n) + first));
            }

            for (int row = first; row < first + lanes; row++)
            {
                panel.CopyLane(row - first, inverse.AsSpan((row * n) + row, n - row), row);
            }
        });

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

    /// <summary>x ← Lᵀx.</summary>
    public static void MultiplyUpper(ReadOnlySpan<double> factor, int n, Span<double> x)
    {
        for (int i = 0; i < n; i++)
        {
            Vectors.AddScaled(x[..i], x[i], factor.Slice(i * n, i));
            x[i] *= factor[(i * n) + i];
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
