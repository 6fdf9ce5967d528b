using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Logistic.Samplers;

/// <summary>
/// The random numbers of a sweep. A cell's uniform u is a hash of the sweep's key and the cell, so any past sweep can
/// be made again. The cell is present when logit u is below its predictor. Only operations that IEEE 754 rounds exactly
/// are used, so every processor gives the same bits.
/// </summary>
internal static class LogisticNoise
{
    /// <summary>No logit is this large.</summary>
    public const double Bound = 22;

    // The multipliers and shifts of Wellons's triple32 hash.
    private const int First = unchecked((int)0xed5ad4bb),
        Second = unchecked((int)0xac4c1b51),
        Third = 0x31848bab;

    /// <summary>The uniform that <see cref="Fill"/> uses for a cell: an odd multiple of 2⁻³¹.</summary>
    public static double Uniform(ulong key, int cell) => OddNumerator(key, cell) / 2147483648.0;

    /// <summary>
    /// Writes scale × logit u for a whole number of vectors of cells, starting with <paramref name="firstCell"/>.
    /// </summary>
    /// <param name="scratch">As long as the noise.</param>
    [MethodImpl(Vectors.Hot | MethodImplOptions.NoInlining)]
    public static void Fill(ulong key, int firstCell, float scale, Span<int> noise, Span<int> scratch)
    {
        if (!Vector128.IsHardwareAccelerated)
        {
            FillSingly(key, firstCell, scale, noise);
            return;
        }

        // In one loop each vector would wait on a chain of some forty operations. Three short loops keep the processor
        // busy.
        ref int values = ref noise[0],
            exponents = ref scratch[..noise.Length][0];
        nuint count = (nuint)noise.Length;
        Vector512<int> counter = Vector512.Create((int)key + firstCell) + Vector512<int>.Indices,
            salt = Vector512.Create((int)(key >> 32));
        Vector512<int> first = Vector512.Create(First),
            second = Vector512.Create(Second),
            third = Vector512.Create(Third),
            stride = Vector512.Create(SweepPlan.Lanes);
        for (nuint cell = 0; cell < count; cell += SweepPlan.Lanes, counter += stride)
        {
            Vector512<int> bits = ((counter ^ (counter >>> 17)) * first) ^ salt;
            bits = (bits ^ (bits >>> 11)) * second;
            ((bits ^ (bits >>> 15)) * third).StoreUnsafe(ref values, cell);
        }

        // u / (1 − u) = 2ᵉ r with r near 1, and log r = 2 atanh s.
        Vector512<int> one = Vector512<int>.One,
            whole = Vector512.Create(int.MinValue),
            rounding = Vector512.Create(1 << 22),
            exponentBits = Vector512.Create(-1 << 23);
        for (nuint cell = 0; cell < count; cell += SweepPlan.Lanes)
        {
            Vector512<int> odd = (Vector512.LoadUnsafe(ref values, cell) >>> 1) | one,
                rest = Vector512.ConvertToSingle(whole - odd).AsInt32();
            Vector512<float> u = Vector512.ConvertToSingle(odd);
            Vector512<int> exponent = (u.AsInt32() + rounding - rest) & exponentBits;
            Vector512<float> near = (rest + exponent).AsSingle();
            exponent.StoreUnsafe(ref exponents, cell);
            ((u - near) / (u + near)).AsInt32().StoreUnsafe(ref values, cell);
        }

        // As |s| < 0.21, four terms leave an error near 1e-7.
        Vector512<float> c1 = Vector512.Create(2 * scale),
            c3 = Vector512.Create(2 * scale / 3),
            c5 = Vector512.Create(2 * scale / 5),
            c7 = Vector512.Create(2 * scale / 7);
        var perExponent = Vector512.Create(0.6931472f * scale / (1 << 23));
        for (nuint cell = 0; cell < count; cell += SweepPlan.Lanes)
        {
            Vector512<float> s = Vector512.LoadUnsafe(ref values, cell).AsSingle(),
                square = s * s;
            Vector512<float> series = s * (c1 + (square * c3) + (square * square * (c5 + (square * c7))));
            Vector512
                .ConvertToInt32Native(
                    (Vector512.ConvertToSingle(Vector512.LoadUnsafe(ref exponents, cell)) * perExponent) + series
                )
                .StoreUnsafe(ref values, cell);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int OddNumerator(ulong key, int cell)
    {
        int bits = (int)key + cell;
        bits = ((bits ^ (bits >>> 17)) * First) ^ (int)(key >> 32);
        bits = (bits ^ (bits >>> 11)) * Second;
        bits = (bits ^ (bits >>> 15)) * Third;
        return (bits >>> 1) | 1;
    }

    // The same operations in the same order. Vectors that the runtime has to imitate are many times slower than this.
    [MethodImpl(Vectors.Hot)]
    private static void FillSingly(ulong key, int firstCell, float scale, Span<int> noise)
    {
        float c1 = 2 * scale,
            c3 = 2 * scale / 3,
            c5 = 2 * scale / 5,
            c7 = 2 * scale / 7,
            perExponent = 0.6931472f * scale / (1 << 23);
        for (int cell = 0; cell < noise.Length; cell++)
        {
            int odd = OddNumerator(key, firstCell + cell),
                rest = BitConverter.SingleToInt32Bits(int.MinValue - odd);
            int exponent = (BitConverter.SingleToInt32Bits(odd) + (1 << 22) - rest) & (-1 << 23);
            float u = odd,
                near = BitConverter.Int32BitsToSingle(rest + exponent),
                s = (u - near) / (u + near),
                square = s * s;
            noise[cell] = (int)(
                (exponent * perExponent) + (s * (c1 + (square * c3) + (square * square * (c5 + (square * c7)))))
            );
        }
    }
}
