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
    /// <summary>
    /// For vector kernels and the busiest inner loops. Such a method is never precompiled, so a loop that runs a few
    /// times is better without it.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public static int Width => Vector<double>.Count;

    [MethodImpl(Hot)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        y = y[..x.Length];
        Vector<double> even = Vector<double>.Zero,
            odd = Vector<double>.Zero;
        int i = 0;
        for (; Vector.IsHardwareAccelerated && i <= x.Length - (2 * Width); i += 2 * Width)
        {
            even = Vector.MultiplyAddEstimate(Load(x, i), Load(y, i), even);
            odd = Vector.MultiplyAddEstimate(Load(x, i + Width), Load(y, i + Width), odd);
        }

        double sum = Vector.IsHardwareAccelerated ? Vector.Sum(even + odd) : 0;
        for (; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>The Euclidean length.</summary>
    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    public static double RootMeanSquare(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x) / x.Length);

    /// <summary>target += factor × x.</summary>
    [MethodImpl(Hot)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> x)
    {
        x = x[..target.Length];
        var factors = new Vector<double>(factor);
        int i = 0;
        for (; Vector.IsHardwareAccelerated && i <= target.Length - Width; i += Width)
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
        for (; Vector.IsHardwareAccelerated && i <= target.Length - Width; i += Width)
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

    /// <summary>
    /// eˣ to about one unit in the last place, for x held within ±700. Vector.Exp is not inlined, and so starts several
    /// times slower.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        if (!Vector.IsHardwareAccelerated)
        {
            return EachLane(x, static value => Math.Exp(Math.Clamp(value, -700, 700)));
        }

        // Adding 1.5 × 2⁵² rounds to a whole number k and leaves it in the low bits. Then eˣ = 2ᵏ eʳ,
        // with |r| ≤ ½ log 2.
        const double Rounder = 6755399441055744,
            Log2High = 0.6931471803691238,
            Log2Low = 1.9082149292705877e-10;
        x = Vector.ConditionalSelect(
            Vector.GreaterThan(Vector.Abs(x), Vector.Create(700.0)),
            Vector.Create(700.0) | (x & Vector.Create(-0.0)),
            x
        );
        Vector<double> shifted = (x * 1.4426950408889634) + Vector.Create(Rounder),
            k = shifted - Vector.Create(Rounder);
        Vector<double> r = x - (k * Log2High) - (k * Log2Low),
            square = r * r;
        Vector<double> even = Vector.MultiplyAddEstimate(
            square,
            Vector.Create(1.0 / 479001600),
            Vector.Create(1.0 / 3628800)
        );
        Vector<double> odd = Vector.MultiplyAddEstimate(
            square,
            Vector.Create(1.0 / 6227020800),
            Vector.Create(1.0 / 39916800)
        );
        even = Vector.MultiplyAddEstimate(square, even, Vector.Create(1.0 / 40320));
        odd = Vector.MultiplyAddEstimate(square, odd, Vector.Create(1.0 / 362880));
        even = Vector.MultiplyAddEstimate(square, even, Vector.Create(1.0 / 720));
        odd = Vector.MultiplyAddEstimate(square, odd, Vector.Create(1.0 / 5040));
        even = Vector.MultiplyAddEstimate(square, even, Vector.Create(1.0 / 24));
        odd = Vector.MultiplyAddEstimate(square, odd, Vector.Create(1.0 / 120));
        even = Vector.MultiplyAddEstimate(square, even, Vector.Create(1.0 / 2));
        odd = Vector.MultiplyAddEstimate(square, odd, Vector.Create(1.0 / 6));
        Vector<double> series =
            Vector<double>.One + Vector.MultiplyAddEstimate(square, Vector.MultiplyAddEstimate(r, odd, even), r);
        return series * Vector.AsVectorDouble((Vector.AsVectorInt64(shifted) + Vector.Create(1023L)) << 52);
    }

    /// <summary>The least and greatest of the values that are neither missing nor the exception.</summary>
    public static (double Low, double High) Range(double[] values, double except = double.NaN)
    {
        double low = double.PositiveInfinity,
            high = double.NegativeInfinity;
        foreach (double value in values)
        {
            low = value < low && value != except ? value : low;
            high = value > high && value != except ? value : high;
        }

        return (low, high);
    }

    public static int CountMissing(double[] values)
    {
        int count = 0;
        foreach (double value in values)
        {
            count += double.IsNaN(value) ? 1 : 0;
        }

        return count;
    }

    public static double[] Copy(double[] values)
    {
        double[] copy = LargeArray.Uninitialised<double>(values.Length);
        values.CopyTo(copy, 0);
        return copy;
    }

    public static double[] Filled(int length, double value)
    {
        double[] values = LargeArray.Uninitialised<double>(length);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = value;
        }

        return values;
    }

    /// <summary>
    /// The natural logarithm. It is compiled once, where inlining it everywhere would slow a first call.
    /// </summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    public static Vector<double> Log(Vector<double> x) =>
        Vector.IsHardwareAccelerated ? Vector.Log(x) : EachLane(x, Math.Log);

    /// <summary>The values at the given rows.</summary>
    public static double[] Gather(double[] values, int[] rows)
    {
        double[] gathered = LargeArray.Uninitialised<double>(rows.Length);
        Gather(values, rows, gathered);
        return gathered;
    }

    [MethodImpl(Hot)]
    public static void Gather(double[] values, ReadOnlySpan<int> rows, Span<double> gathered)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            gathered[i] = values[rows[i]];
        }
    }

    /// <summary>Unchecked: the caller keeps a whole vector within the span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ReadOnlySpan<double> source, int index) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(source), (nuint)index);

    /// <inheritdoc cref="Load"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector<double> value, Span<double> target, int index) =>
        value.StoreUnsafe(ref MemoryMarshal.GetReference(target), (nuint)index);

    // Where the runtime only imitates vectors, a polynomial in them costs twenty times the scalar function.
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static Vector<double> EachLane(Vector<double> x, Func<double, double> function)
    {
        foreach (ref double value in MemoryMarshal.Cast<Vector<double>, double>(new Span<Vector<double>>(ref x)))
        {
            value = function(value);
        }

        return x;
    }
}
