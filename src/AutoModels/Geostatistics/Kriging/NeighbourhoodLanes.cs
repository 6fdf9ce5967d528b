using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AutoModels.Covariance;
using AutoModels.Data.Search;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Kriging;

/// <summary>
/// Whitens several small neighbourhoods at once, one in each lane of a vector, since their rows are too short to fill
/// vectors themselves. The matrix is a packed lower triangle whose rows are the neighbours, the target, the terms and
/// the response, so that factoring the neighbours' columns leaves L⁻¹ times each of the others. Lanes never mix.
/// </summary>
internal sealed class NeighbourhoodLanes(SampleSet samples, FieldCovariance covariance, int count)
{
    /// <summary>Larger neighbourhoods outgrow the cache, and are quicker one at a time.</summary>
    public const int MostNeighbours = 64;

    private const int RowsAtOnce = 4,
        MostAxes = 3;
    private readonly double[][] columns = [.. samples.Basis.Columns, samples.Response];
    private readonly double[] places = new double[(count + 1) * MostAxes * Vectors.Width];
    private readonly double[] matrix = new double[Start(count + 1 + samples.Basis.Size + RowsAtOnce) * Vectors.Width];
    private readonly int[] neighbours = new int[count * Vectors.Width];

    [MethodImpl(Vectors.Hot)]
    public void SetLane(int lane, int[] nearest, Locations targets, int target)
    {
        int width = Vectors.Width;
        for (int i = 0; i < nearest.Length; i++)
        {
            neighbours[(lane * count) + i] = nearest[i];
            for (int j = 0; j < columns.Length; j++)
            {
                matrix[((Start(count + 1 + j) + i) * width) + lane] = columns[j][nearest[i]];
            }
        }

        for (int axis = 0; axis < targets.Axes.Length; axis++)
        {
            double[] coordinates = samples.Sites.Axes[axis];
            for (int i = 0; i <= count; i++)
            {
                places[(((i * MostAxes) + axis) * width) + lane] =
                    i < count ? coordinates[nearest[i]] : targets.Axes[axis][target];
            }
        }
    }

    /// <summary>Every lane must have been set.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Whiten()
    {
        FillCovariances();
        int width = Vectors.Width,
            rows = count + 1 + columns.Length;
        Vector<double> sill = new(covariance.Sill),
            smallest = sill * FieldCovariance.SmallestPivot;
        ref Vector<double> cells = ref Unsafe.As<double, Vector<double>>(ref matrix[0]);
        for (int column = 0; column < count; column++)
        {
            ref Vector<double> own = ref Unsafe.Add(ref cells, Start(column));
            Unsafe.Add(ref own, column) = sill;

            // The last pass may run into the spare rows, which hold zeros.
            for (int row = column; row < rows; row += RowsAtOnce)
            {
                Reduce(ref Unsafe.Add(ref cells, Start(row)), row, ref own, column);
            }

            Vector<double> pivot = Unsafe.Add(ref own, column),
                scale = Vector<double>.One / Vector.SquareRoot(pivot);
            if (!Vector.GreaterThanAll(pivot, smallest))
            {
                throw Singular(column, matrix.AsSpan((Start(column) + column) * width, width));
            }

            for (int row = column + 1, at = Start(row) + column; row < rows; at += ++row)
            {
                Unsafe.Add(ref cells, at) *= scale;
            }
        }
    }

    /// <param name="toTarget">Takes the whitened covariances with the target.</param>
    /// <param name="whitened">Takes the whitened terms and response, end to end.</param>
    [MethodImpl(Vectors.Hot)]
    public void CopyLane(int lane, double[] toTarget, double[] whitened)
    {
        for (int i = 0; i < count; i++)
        {
            toTarget[i] = matrix[((Start(count) + i) * Vectors.Width) + lane];
            for (int j = 0; j < columns.Length; j++)
            {
                whitened[(j * count) + i] = matrix[((Start(count + 1 + j) + i) * Vectors.Width) + lane];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Start(int row) => (row * (row + 1)) >> 1;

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

    [MethodImpl(Vectors.Hot)]
    private void FillCovariances()
    {
        ReadOnlySpan<Vector<double>> points = MemoryMarshal.Cast<double, Vector<double>>(places);
        Span<double> covariances = matrix.AsSpan(0, Start(count + 1) * Vectors.Width);
        for (int i = 0, at = 0; i < points.Length; i += MostAxes)
        {
            Vector<double> x = points[i],
                y = points[i + 1],
                z = points[i + 2];
            for (int j = 0; j <= i; j += MostAxes, at += Vectors.Width)
            {
                Vector<double> east = points[j] - x,
                    north = points[j + 1] - y,
                    up = points[j + 2] - z;
                Vectors.Store(Vector.SquareRoot((east * east) + (north * north) + (up * up)), covariances, at);
            }
        }

        covariance.Correlation.Apply(covariances, covariance.Range, covariance.PartialSill);
    }

    private AutoModelsException Singular(int column, ReadOnlySpan<double> pivots)
    {
        int lane = 0;
        while (pivots[lane] > covariance.Sill * FieldCovariance.SmallestPivot)
        {
            lane++;
        }

        return covariance.Singular(
            samples,
            neighbours[(lane * count) + column],
            neighbours.Skip(lane * count).Take(column)
        );
    }
}
