using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AutoModels.Data.Search;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Covariance.Factors;

/// <summary>
/// The covariance matrices of several small sets of sites, one in each lane of a vector, since their rows are too
/// short to fill vectors themselves. It is a packed lower triangle, and factoring it leaves L⁻¹ times any further
/// rows. Lanes never mix. An instance is one thread's workspace.
/// </summary>
internal sealed class LaneMatrix(int size, double nugget, int furtherRows = 0) : IDirectedPairs
{
    private const int RowsAtOnce = 4;
    private readonly Vector<double>[] xs = new Vector<double>[size],
        ys = new Vector<double>[size],
        zs = new Vector<double>[size],
        lengths = new Vector<double>[size];
    private readonly AlignedArray cells = new(Start(size + furtherRows + RowsAtOnce) * Vectors.Width);

    /// <summary>Each site's nugget.</summary>
    public Vector<double>[] Nuggets { get; } = [.. Enumerable.Repeat(new Vector<double>(nugget), size)];

    /// <summary>How many numbers the sites' triangle has, in all lanes together.</summary>
    public int Length => Start(size) * Vectors.Width;

    /// <summary>Where a row starts in a packed triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Start(int row) => (row * (row + 1)) >> 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double Lane(ref Vector<double> vector, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Vector<double>, double>(ref vector), lane);

    /// <summary>Once factored, a row of L, but with the reciprocal of its diagonal entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector<double>> Row(int row) => cells.Vectors.Slice(Start(row), row + 1);

    /// <summary>Puts some of the sites in one lane's rows, from a first row on.</summary>
    [MethodImpl(Vectors.Hot)]
    public void SetSites(int lane, int firstRow, Locations sites, ReadOnlySpan<int> chosen)
    {
        for (int axis = 0; axis < sites.Axes.Length; axis++)
        {
            double[] coordinates = sites.Axes[axis];
            Span<Vector<double>> rows = (
                axis == 0 ? xs
                : axis == 1 ? ys
                : zs
            ).AsSpan(firstRow, chosen.Length);
            for (int i = 0; i < chosen.Length; i++)
            {
                Lane(ref rows[i], lane) = coordinates[chosen[i]];
            }
        }
    }

    /// <summary>
    /// Fills the matrices and factors their first columns. Every site of every lane must have been set. Returns the
    /// first place where a pivot is not above the tolerance times the sill, or null.
    /// </summary>
    [MethodImpl(Vectors.Hot)]
    public (int Row, int Lane)? Factor(FieldCovariance covariance, int columns, double tolerance)
    {
        covariance.Between(this, cells.Span[..Length]);
        int rows = size + furtherRows;
        Vector<double> smallest = new(covariance.Sill * tolerance);
        ref Vector<double> first = ref cells.Vectors[0];
        for (int column = 0; column < columns; column++)
        {
            ref Vector<double> own = ref Unsafe.Add(ref first, Start(column));
            Unsafe.Add(ref own, column) += Nuggets[column];

            // The last pass may run into the spare rows, which hold zeros.
            for (int row = column; row < rows; row += RowsAtOnce)
            {
                Reduce(ref Unsafe.Add(ref first, Start(row)), row, ref own, column);
            }

            Vector<double> pivot = Unsafe.Add(ref own, column),
                scale = Vector<double>.One / Vector.SquareRoot(pivot);
            if (!Vector.GreaterThanAll(pivot, smallest))
            {
                return (column, Vector.IndexOf(Vector.GreaterThan(pivot, smallest), 0L));
            }

            Unsafe.Add(ref own, column) = scale;
            for (int row = column + 1, at = Start(row) + column; row < rows; at += ++row)
            {
                Unsafe.Add(ref first, at) *= scale;
            }
        }

        return null;
    }

    /// <summary>x ← L⁻¹x. A shorter x uses the leading rows of L.</summary>
    [MethodImpl(Vectors.Hot)]
    public void SolveLower(Span<Vector<double>> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            ReadOnlySpan<Vector<double>> row = Row(i);
            Vector<double> sum = default;
            for (int j = 0; j < i; j++)
            {
                sum = Vector.MultiplyAddEstimate(row[j], x[j], sum);
            }

            x[i] = (x[i] - sum) * row[i];
        }
    }

    /// <summary>x ← L⁻ᵀx.</summary>
    [MethodImpl(Vectors.Hot)]
    public void SolveUpper(Span<Vector<double>> x)
    {
        for (int i = x.Length - 1; i >= 0; i--)
        {
            ReadOnlySpan<Vector<double>> row = Row(i);
            Vector<double> solved = x[i] * row[i];
            x[i] = solved;
            for (int j = 0; j < i; j++)
            {
                x[j] = Vector.MultiplyAddEstimate(-solved, row[j], x[j]);
            }
        }
    }

    [MethodImpl(Vectors.Hot | MethodImplOptions.NoInlining)]
    public void Distances(Point stretch, Span<double> distances)
    {
        Measure(stretch);
        Span<Vector<double>> pairs = MemoryMarshal.Cast<double, Vector<double>>(distances);
        for (int i = 0; i < size; i++)
        {
            Span<Vector<double>> row = pairs.Slice(Start(i), i + 1);
            ReadOnlySpan<Vector<double>> x = xs.AsSpan(0, row.Length),
                y = ys.AsSpan(0, row.Length),
                z = zs.AsSpan(0, row.Length),
                along = lengths.AsSpan(0, row.Length);
            Vector<double> ownX = x[i],
                ownY = y[i],
                ownZ = z[i],
                ownAlong = along[i];
            for (int j = 0; j < row.Length; j++)
            {
                Vector<double> east = x[j] - ownX,
                    north = y[j] - ownY,
                    up = z[j] - ownZ,
                    extra = along[j] - ownAlong;
                Vector<double> flat = Vector.MultiplyAddEstimate(east, east, north * north);
                row[j] = Vector.SquareRoot(flat + Vector.MultiplyAddEstimate(up, up, extra * extra));
            }
        }
    }

    [MethodImpl(Vectors.Hot)]
    public void Project(Point direction, Span<double> projected)
    {
        Measure(direction);
        Span<Vector<double>> pairs = MemoryMarshal.Cast<double, Vector<double>>(projected);
        for (int i = 0; i < size; i++)
        {
            Span<Vector<double>> row = pairs.Slice(Start(i), i + 1);
            ReadOnlySpan<Vector<double>> along = lengths.AsSpan(0, row.Length);
            Vector<double> own = along[i];
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = along[j] - own;
            }
        }
    }

    // Takes from one column of four rows their products with the row whose diagonal is in that column.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Reduce(ref Vector<double> first, int row, ref Vector<double> own, nint column)
    {
        ref Vector<double> second = ref Unsafe.Add(ref first, row + 1),
            third = ref Unsafe.Add(ref second, row + 2),
            fourth = ref Unsafe.Add(ref third, row + 3);
        Vector<double> a = default,
            b = default,
            c = default,
            d = default;
        for (nint k = 0; k < column; k++)
        {
            Vector<double> factor = Unsafe.Add(ref own, k);
            a = Vector.MultiplyAddEstimate(factor, Unsafe.Add(ref first, k), a);
            b = Vector.MultiplyAddEstimate(factor, Unsafe.Add(ref second, k), b);
            c = Vector.MultiplyAddEstimate(factor, Unsafe.Add(ref third, k), c);
            d = Vector.MultiplyAddEstimate(factor, Unsafe.Add(ref fourth, k), d);
        }

        Unsafe.Add(ref first, column) -= a;
        Unsafe.Add(ref second, column) -= b;
        Unsafe.Add(ref third, column) -= c;
        Unsafe.Add(ref fourth, column) -= d;
    }

    // From the first site, so that a distant origin costs no accuracy.
    [MethodImpl(Vectors.Hot)]
    private void Measure(Point direction)
    {
        for (int i = 0; i < size; i++)
        {
            lengths[i] =
                ((xs[i] - xs[0]) * direction.X) + ((ys[i] - ys[0]) * direction.Y) + ((zs[i] - zs[0]) * direction.Z);
        }
    }
}
