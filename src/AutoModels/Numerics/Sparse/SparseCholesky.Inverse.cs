using System.Runtime.CompilerServices;
using AutoModels.Numerics.Dense;

namespace AutoModels.Numerics.Sparse;

// Takahashi's recursion for Z = A⁻¹, from the last column back: Z_ij = ([i = j] / L_jj − Σ_k>j Z_ik L_kj) / L_jj. It
// needs Z only where the factor has entries. Each panel copies its part of Z into a dense square, and works there.
internal sealed partial class SparseCholesky
{
    // With fewer columns than this, most lanes of a matrix product would be idle.
    private const int ProductsFrom = 4;

    /// <summary>The diagonal of A⁻¹.</summary>
    [MethodImpl(Vectors.Hot)]
    public double[] InverseDiagonal(CancellationToken cancellation)
    {
        int widest = pattern.Panels.Max(rows => rows.Length);
        double[] inverse = LargeArray.Uninitialised<double>(values.Length);
        double[] square = new double[widest * widest];
        double[] products = new double[widest * Panel.Width];
        double[] padded = new double[widest];
        double[] diagonal = new double[pattern.Size];
        int[] places = new int[widest];
        for (int end = pattern.Size; end > 0; )
        {
            int[] rows = pattern.Panels[pattern.PanelOf[end - 1]];
            int columns = end - rows[0];
            var front = new Front(rows[0], rows.Length, square);
            Gather(rows, columns, inverse, front, places);
            for (int to = columns; to > 0; to -= Panel.Width)
            {
                cancellation.ThrowIfCancellationRequested();
                int from = Math.Max(0, to - Panel.Width);
                MultiplyLater(front, from, to, products, padded);
                Finish(front, from, to);
            }

            for (int at = 0; at < columns; at++)
            {
                front.Row(at)[at..].CopyTo(inverse.AsSpan(pattern.ValueStarts[rows[at]]));
                diagonal[pattern.Order[rows[at]]] = front.Row(at)[at];
            }

            end = rows[0];
        }

        return diagonal;
    }

    // A panel's column, from its diagonal down.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> Entries(Front front, int at) =>
        values.AsSpan(pattern.ValueStarts[front.First + at], front.Size - at);

    // Copies Z among the rows below a panel's own columns. Each one's later rows are among those of its own column.
    [MethodImpl(Vectors.Hot)]
    private void Gather(int[] rows, int columns, double[] inverse, Front front, int[] places)
    {
        int panel = -1;
        for (int i = columns; i < rows.Length; i++)
        {
            if (pattern.PanelOf[rows[i]] != panel)
            {
                panel = pattern.PanelOf[rows[i]];
                int[] theirs = pattern.Panels[panel];
                for (int k = i, place = 0; k < rows.Length; k++)
                {
                    while (theirs[place] != rows[k])
                    {
                        place++;
                    }

                    places[k] = place;
                }
            }

            int start = pattern.ValueStarts[rows[i]] - places[i];
            for (int k = i; k < rows.Length; k++)
            {
                double value = inverse[start + places[k]];
                front.Values[(i * front.Size) + k] = value;
                front.Values[(k * front.Size) + i] = value;
            }
        }
    }

    // For each column j of a block, and each i after the block, leaves in row j the sum of Z_ik L_kj over k after it
    // too.
    [MethodImpl(Vectors.Hot)]
    private void MultiplyLater(Front front, int from, int to, double[] products, double[] padded)
    {
        if (to - from < ProductsFrom || to == front.Size)
        {
            for (int j = from; j < to; j++)
            {
                for (int i = to; i < front.Size; i++)
                {
                    front.Row(j)[i] = Vectors.Dot(front.Row(i)[to..], Entries(front, j)[(to - j)..]);
                }
            }

            return;
        }

        using var lanes = new Panel(front.Size);
        lanes.Rows(0, front.Size).Clear();
        Array.Clear(padded, 0, to);
        for (int j = from; j < to; j++)
        {
            Entries(front, j)[(to - j)..].CopyTo(padded.AsSpan(to));
            lanes.SetLane(j - from, padded.AsSpan(0, front.Size));
        }

        // The earlier columns of the square still hold another panel's values, which the zeros above cancel.
        lanes.Project(front.Values.AsSpan((to * front.Size)..(front.Size * front.Size)), front.Size, products);
        for (int i = to; i < front.Size; i++)
        {
            for (int j = from; j < to; j++)
            {
                front.Values[(j * front.Size) + i] = products[((i - to) * Panel.Width) + j - from];
            }
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void Finish(Front front, int from, int to)
    {
        for (int j = to - 1; j >= from; j--)
        {
            ReadOnlySpan<double> entries = Entries(front, j);
            Span<double> own = front.Row(j);
            for (int k = j + 1; k < to; k++)
            {
                Vectors.AddScaled(own[to..], entries[k - j], front.Row(k)[to..]);
                own[k] = Vectors.Dot(front.Row(k)[(j + 1)..], entries[1..]);
            }

            Vectors.Scale(own[(j + 1)..], -1 / entries[0]);
            own[j] = ((1 / entries[0]) - Vectors.Dot(own[(j + 1)..], entries[1..])) / entries[0];
            for (int i = j + 1; i < front.Size; i++)
            {
                front.Values[(i * front.Size) + j] = own[i];
            }
        }
    }

    /// <summary>Z among the rows of the panel that starts at column First, as a symmetric matrix.</summary>
    private readonly record struct Front(int First, int Size, double[] Values)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Span<double> Row(int row) => Values.AsSpan(row * Size, Size);
    }
}
