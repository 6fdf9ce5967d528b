using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AutoModels.Numerics.Dense;

/// <summary>
/// <see cref="Width"/> vectors side by side, one in each lane, so that a pass over a triangular factor serves them all.
/// Lanes never mix: a vector's result does not depend on its lane or its company. The memory is borrowed and starts
/// undefined.
/// </summary>
internal readonly ref struct Panel : IDisposable
{
    /// <summary>The rows that one pass of the kernel makes.</summary>
    public const int Step = 6;

    private const int CacheLine = 64;
    private readonly double[] borrowed;
    private readonly Span<double> values,
        sums;

    public unsafe Panel(int rows)
    {
        // One spare row lets an empty range start just past the last.
        borrowed = ArrayPool<double>.Shared.Rent(((rows + 1 + Step) * Width) + CacheLine);
        int aligned = (int)(-(nint)Unsafe.AsPointer(ref borrowed[0]) & (CacheLine - 1)) / sizeof(double);
        sums = borrowed.AsSpan(aligned, Step * Width);
        values = borrowed.AsSpan(aligned + sums.Length, (rows + 1) * Width);
    }

    public static int Width =>
        Vector512.IsHardwareAccelerated ? WideRow.Width
        : Vector128.IsHardwareAccelerated ? NarrowRow.Width
        : ScalarRow.Width;

    /// <summary>How many panels hold this many vectors.</summary>
    public static int Needed(int vectors) => (vectors + Width - 1) / Width;

    public void Dispose() => ArrayPool<double>.Shared.Return(borrowed);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Rows(int first, int count = 1) => values.Slice(first * Width, count * Width);

    [MethodImpl(Vectors.Hot)]
    public void SetLane(int lane, ReadOnlySpan<double> vector)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            values[(i * Width) + lane] = vector[i];
        }
    }

    [MethodImpl(Vectors.Hot)]
    public void CopyLane(int lane, Span<double> vector, int firstRow = 0)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] = values[((firstRow + i) * Width) + lane];
        }
    }

    /// <summary>
    /// Rows from..to of L⁻¹x, where x is zero above <paramref name="top"/> and the rows between are already solved.
    /// </summary>
    [MethodImpl(Vectors.Hot)]
    public void SolveLower(ReadOnlySpan<double> factor, int n, int top, int from, int to)
    {
        factor = factor[..(to * n)];
        for (int start = from; start < to; start += Step)
        {
            int count = Math.Min(Step, to - start);
            Multiply(in factor[(start * n) + top], n, 1, count, top, start - top);
            for (int i = start; i < start + count; i++)
            {
                Eliminate(i, i - start, in factor[(i * n) + start], 1, start, i - start, 1 / factor[(i * n) + i]);
            }
        }
    }

    /// <summary>Rows top..n of L⁻ᵀx.</summary>
    [MethodImpl(Vectors.Hot)]
    public void SolveUpper(ReadOnlySpan<double> factor, int n, int top)
    {
        factor = factor[..(n * n)];
        for (int end = n; end > top; end -= Step)
        {
            int start = Math.Max(top, end - Step);
            Multiply(in factor[(Math.Min(end, n - 1) * n) + start], 1, n, end - start, end, n - end);
            for (int i = end - 1; i >= start; i--)
            {
                Eliminate(
                    i,
                    i - start,
                    in factor[(Math.Min(i + 1, n - 1) * n) + i],
                    n,
                    i + 1,
                    end - i - 1,
                    1 / factor[(i * n) + i]
                );
            }
        }
    }

    /// <summary>
    /// Where the lanes are rows first.. of a matrix, solved up to that column, finishes them as rows of its Cholesky
    /// factor. Returns -1, or the first row whose pivot is too small.
    /// </summary>
    [MethodImpl(Vectors.Hot)]
    public int FactorDiagonal(int first, int lanes, double tolerance)
    {
        for (int start = 0; start < lanes; start += Step)
        {
            int count = Math.Min(Step, lanes - start),
                done = first + start;
            Multiply(in values[start], 1, Width, count, 0, done);
            for (int lane = start; lane < start + count; lane++)
            {
                int row = first + lane;
                double diagonal = values[(row * Width) + lane],
                    pivot = diagonal - sums[((lane - start) * Width) + lane];
                for (int k = done; k < row; k++)
                {
                    pivot -= values[(k * Width) + lane] * values[(k * Width) + lane];
                }

                if (!(pivot > tolerance * Math.Abs(diagonal)))
                {
                    return row;
                }

                double root = Math.Sqrt(pivot);
                Eliminate(row, lane - start, in values[(done * Width) + lane], Width, done, lane - start, 1 / root);
                values[(row * Width) + lane] = root;
            }
        }

        return -1;
    }

    /// <summary>
    /// The products of each lane with each row of a matrix that has n columns: one row of products for each.
    /// </summary>
    public void Project(ReadOnlySpan<double> matrix, int n, Span<double> products)
    {
        for (int start = 0, rows = matrix.Length / n; start < rows; start += Step)
        {
            int count = Math.Min(Step, rows - start);
            Multiply(in matrix[start * n], n, 1, count, 0, n);
            sums[..(count * Width)].CopyTo(products[(start * Width)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Multiply(in double left, int rowStep, int termStep, int count, int firstRow, int terms)
    {
        ref double factors = ref Unsafe.AsRef(in left),
            rows = ref Rows(firstRow, terms + 1)[0],
            totals = ref sums[0];
        if (Vector512.IsHardwareAccelerated)
        {
            PanelKernel<WideRow>.Multiply(ref factors, rowStep, termStep, count, ref rows, terms, ref totals);
        }
        else if (Vector128.IsHardwareAccelerated)
        {
            PanelKernel<NarrowRow>.Multiply(ref factors, rowStep, termStep, count, ref rows, terms, ref totals);
        }
        else
        {
            PanelKernel<ScalarRow>.Multiply(ref factors, rowStep, termStep, count, ref rows, terms, ref totals);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Eliminate(int row, int sum, in double left, int termStep, int firstRow, int terms, double scale)
    {
        ref double target = ref Rows(row)[0],
            total = ref sums[sum * Width],
            factors = ref Unsafe.AsRef(in left),
            rows = ref Rows(firstRow, terms + 1)[0];
        if (Vector512.IsHardwareAccelerated)
        {
            PanelKernel<WideRow>.Eliminate(ref target, ref total, ref factors, termStep, ref rows, terms, scale);
        }
        else if (Vector128.IsHardwareAccelerated)
        {
            PanelKernel<NarrowRow>.Eliminate(ref target, ref total, ref factors, termStep, ref rows, terms, scale);
        }
        else
        {
            PanelKernel<ScalarRow>.Eliminate(ref target, ref total, ref factors, termStep, ref rows, terms, scale);
        }
    }
}
