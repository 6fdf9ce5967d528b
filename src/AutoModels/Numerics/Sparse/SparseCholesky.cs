using System.Numerics;
using System.Runtime.CompilerServices;

namespace AutoModels.Numerics.Sparse;

/// <summary>
/// A = L Lᵀ for sparse symmetric matrices that share one pattern, which is ordered and analysed once. CSparse gives the
/// ordering. Its own factor is private, so it can give neither a determinant nor a draw. Threads may share a finished
/// factor.
/// </summary>
internal sealed partial class SparseCholesky
{
    private readonly SparsePattern pattern;
    private readonly double[] values;

    public SparseCholesky(SparsePattern pattern) =>
        (this.pattern, values) = (pattern, LargeArray.Uninitialised<double>(pattern.ValueStarts[^1]));

    /// <summary>log |A|, after a factorisation that succeeded.</summary>
    public double LogDeterminant { get; private set; }

    /// <summary>Factors diag(diagonal) + scale × offDiagonal, and says whether that is positive definite.</summary>
    /// <param name="offDiagonal">One value for each entry of the pattern.</param>
    [MethodImpl(Vectors.Hot)]
    public bool Factor(
        ReadOnlySpan<double> diagonal,
        ReadOnlySpan<double> offDiagonal,
        double scale = 1,
        CancellationToken cancellation = default
    )
    {
        int size = pattern.Size;
        int[] place = pattern.Place;
        int[] starts = pattern.Starts;
        int[] columns = pattern.Columns;

        // Each panel waits in the list of the next column that it updates, which is its row at reached[panel].
        int[] firstWaiting = new int[size],
            nextWaiting = new int[pattern.Panels.Count],
            reached = new int[pattern.Panels.Count];
        double[] sums = new double[size],
            update = new double[size];
        double logDeterminant = 0;
        Array.Fill(firstWaiting, -1);
        for (int column = 0; column < size; column++)
        {
            cancellation.ThrowIfCancellationRequested();
            int site = pattern.Order[column];
            sums[column] = diagonal[site];
            for (int entry = starts[site]; entry < starts[site + 1]; entry++)
            {
                if (place[columns[entry]] > column)
                {
                    sums[place[columns[entry]]] = scale * offDiagonal[entry];
                }
            }

            ReadOnlySpan<int> own = pattern.RowsOf(column);
            if (reached[pattern.PanelOf[column]] == 0)
            {
                nextWaiting[pattern.PanelOf[column]] = firstWaiting[column];
                firstWaiting[column] = pattern.PanelOf[column];
            }

            for (int panel = firstWaiting[column], following; panel >= 0; panel = following)
            {
                following = nextWaiting[panel];
                int[] rows = pattern.Panels[panel];
                int at = reached[panel]++;
                Subtract(panel, rows, at, sums, update);
                if (at + 1 < rows.Length)
                {
                    nextWaiting[panel] = firstWaiting[rows[at + 1]];
                    firstWaiting[rows[at + 1]] = panel;
                }
            }

            if (!(sums[column] > 1e-13 * Math.Abs(diagonal[site])))
            {
                return false;
            }

            logDeterminant += Math.Log(sums[column]);
            double inverse = 1 / Math.Sqrt(sums[column]);
            Span<double> target = values.AsSpan(pattern.ValueStarts[column], own.Length);
            for (int i = 0; i < own.Length; i++)
            {
                (target[i], sums[own[i]]) = (sums[own[i]] * inverse, 0);
            }
        }

        LogDeterminant = logDeterminant;
        return true;
    }

    /// <summary>x ← A⁻¹x.</summary>
    public void Solve(Span<double> x)
    {
        double[] ordered = new double[pattern.Size];
        MultiplyRootTransposed(x, ordered);
        SolveUpper(ordered, x);
    }

    /// <summary>Fills x with a draw from the normal distribution that has mean 0 and precision A.</summary>
    public void Draw(RandomSource random, Span<double> x)
    {
        for (int column = 0; column < pattern.Size; column++)
        {
            x[column] = random.NextNormal();
        }

        MultiplyRoot(x[..pattern.Size], x);
    }

    [MethodImpl(Vectors.Hot)]
    private void SolveUpper(double[] ordered, Span<double> x)
    {
        for (int column = ordered.Length - 1; column >= 0; column--)
        {
            ReadOnlySpan<int> rows = pattern.RowsOf(column);
            ReadOnlySpan<double> entries = values.AsSpan(pattern.ValueStarts[column], rows.Length);
            double sum = ordered[column];
            for (int i = 1; i < rows.Length; i++)
            {
                sum -= entries[i] * ordered[rows[i]];
            }

            x[pattern.Order[column]] = ordered[column] = sum / entries[0];
        }
    }

    // Takes the share of a panel's finished columns out of column rows[at]. Summing them densely first leaves one
    // scatter a panel.
    [MethodImpl(Vectors.Hot)]
    private void Subtract(int panel, int[] rows, int at, double[] sums, double[] update)
    {
        (int[] valueStarts, int[] panelOf) = (pattern.ValueStarts, pattern.PanelOf);
        int first = rows[0],
            length = rows.Length - at,
            done = 0;
        Span<double> total = update.AsSpan(0, length);
        ReadOnlySpan<double> Tail(int column) => values.AsSpan(valueStarts[first + column + 1] - length, length);
        total.Clear();
        for (; done + 4 <= at && panelOf[first + done + 3] == panel; done += 4)
        {
            AddFour(total, Tail(done), Tail(done + 1), Tail(done + 2), Tail(done + 3));
        }

        for (; done < at && panelOf[first + done] == panel; done++)
        {
            ReadOnlySpan<double> tail = Tail(done);
            Vectors.AddScaled(total, tail[0], tail);
        }

        for (int i = 0; i < total.Length; i++)
        {
            sums[rows[at + i]] -= total[i];
        }
    }

    // total += a × a[0] + b × b[0] + c × c[0] + d × d[0].
    [MethodImpl(Vectors.Hot)]
    private static void AddFour(
        Span<double> total,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        ReadOnlySpan<double> c,
        ReadOnlySpan<double> d
    )
    {
        Vector<double> a0 = new(a[0]),
            b0 = new(b[0]),
            c0 = new(c[0]),
            d0 = new(d[0]);
        int i = 0;
        for (; Vector.IsHardwareAccelerated && i <= total.Length - Vectors.Width; i += Vectors.Width)
        {
            Vector<double> left = Vector.MultiplyAddEstimate(
                a0,
                Vectors.Load(a, i),
                Vector.MultiplyAddEstimate(b0, Vectors.Load(b, i), Vectors.Load(total, i))
            );
            Vectors.Store(left + Vector.MultiplyAddEstimate(c0, Vectors.Load(c, i), d0 * Vectors.Load(d, i)), total, i);
        }

        for (; i < total.Length; i++)
        {
            total[i] += (a[0] * a[i]) + (b[0] * b[i]) + (c[0] * c[i]) + (d[0] * d[i]);
        }
    }
}
