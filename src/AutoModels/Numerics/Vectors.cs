using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AutoModels.Numerics;

/// <summary>
/// Vectorised loops over spans. They are compiled fully at once, where a library's generic kernels run unoptimised for
/// most of a short job.
/// </summary>
internal static class Vectors
{
    /// <summary>For inner loops that a first call in a fresh shell depends on.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public static int Width => Vector<double>.Count;

    [MethodImpl(Hot)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        y = y[..x.Length];
        Vector<double> even = Vector<double>.Zero, odd = Vector<double>.Zero;
        int i = 0;
        for (; i <= x.Length - (2 * Width); i += 2 * Width)
        {
            even = Vector.MultiplyAddEstimate(Load(x, i), Load(y, i), even);
            odd = Vector.MultiplyAddEstimate(Load(x, i + Width), Load(y, i + Width), odd);
        }

        double sum = Vector.Sum(even + odd);
        for (; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>target += factor × x.</summary>
    [MethodImpl(Hot)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> x)
    {
        x = x[..target.Length];
        var factors = new Vector<double>(factor);
        int i = 0;
        for (; i <= target.Length - Width; i += Width)
        {
            Store(Vector.MultiplyAddEstimate(factors, Load(x, i), Load(target, i)), target, i);
        }

        for (; i < target.Length; i++)
        {
            target[i] += factor * x[i];
        }
    }

    /// <summary>target = x × y, element by element.</summary>
    [MethodImpl(Hot)]
    public static void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> target)
    {
        x = x[..target.Length];
        y = y[..target.Length];
        int i = 0;
        for (; i <= target.Length - Width; i += Width)
        {
            Store(Load(x, i) * Load(y, i), target, i);
        }

        for (; i < target.Length; i++)
        {
            target[i] = x[i] * y[i];
        }
    }

    [MethodImpl(Hot)]
    public static void Scale(Span<double> target, double factor)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] *= factor;
        }
    }

    /// <summary>The values at the given rows.</summary>
    public static double[] Gather(double[] values, int[] rows)
    {
        double[] gathered = new double[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            gathered[i] = values[rows[i]];
        }

        return gathered;
    }

    /// <summary>Unchecked: the caller keeps a whole vector within the span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ReadOnlySpan<double> source, int index) => Vector.LoadUnsafe(ref MemoryMarshal.GetReference(source), (nuint)index);

    /// <inheritdoc cref="Load"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector<double> value, Span<double> target, int index) => value.StoreUnsafe(ref MemoryMarshal.GetReference(target), (nuint)index);
}
