using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Simulation;

/// <summary>
/// The random numbers of a sweep. A cell's uniform u is a hash of the sweep's key and the cell, so any past sweep can be made
/// again. The cell is present when logit u is below its predictor. Only operations that IEEE 754 rounds exactly are used, so
/// every processor gives the same bits.
/// </summary>
internal static class LogisticNoise
{
    /// <summary>No logit is this large.</summary>
    public const double Bound = 22;

    // The multipliers and shifts of Wellons's triple32 hash.
    private const uint First = 0xed5ad4bb, Second = 0xac4c1b51, Third = 0x31848bab;

    /// <summary>The uniform that <see cref="Fill"/> uses for a cell: an odd multiple of 2⁻³¹.</summary>
    public static double Uniform(ulong key, int cell)
    {
        uint bits = (uint)key + (uint)cell;
        bits = ((bits ^ (bits >> 17)) * First) ^ (uint)(key >> 32);
        bits = (bits ^ (bits >> 11)) * Second;
        bits = (bits ^ (bits >> 15)) * Third;
        return ((bits >> 1) | 1) / 2147483648.0;
    }

    /// <summary>Writes scale × logit u for a whole number of vectors of cells, starting with <paramref name="firstCell"/>.</summary>
    [MethodImpl(Vectors.Hot)]
    public static void Fill(ulong key, int firstCell, float scale, Span<int> noise)
    {
        Vector512<uint> counter = Vector512.Create((uint)key + (uint)firstCell) + Vector512<uint>.Indices, salt = Vector512.Create((uint)(key >> 32));
        Vector512<float> c1 = Vector512.Create(2 * scale), c3 = Vector512.Create(2 * scale / 3), c5 = Vector512.Create(2 * scale / 5), c7 = Vector512.Create(2 * scale / 7);
        var perExponent = Vector512.Create(0.6931472f * scale / (1 << 23));
        ref int target = ref noise[0];
        for (nuint cell = 0; cell < (nuint)noise.Length; cell += SweepPlan.Lanes, counter += Vector512.Create((uint)SweepPlan.Lanes))
        {
            Vector512<uint> bits = ((counter ^ (counter >> 17)) * Vector512.Create(First)) ^ salt;
            bits = (bits ^ (bits >> 11)) * Vector512.Create(Second);
            bits = (bits ^ (bits >> 15)) * Vector512.Create(Third);
            Vector512<int> odd = (bits >> 1).AsInt32() | Vector512<int>.One;
            Vector512<float> u = Vector512.ConvertToSingle(odd), rest = Vector512.ConvertToSingle(Vector512.Create(int.MinValue) - odd);

            // u / rest = 2ᵉ r with r near 1, and log r = 2 atanh s. As |s| < 0.21, four terms leave an error near 1e-7.
            Vector512<int> exponent = (u.AsInt32() - rest.AsInt32() + Vector512.Create(1 << 22)) & Vector512.Create(-1 << 23);
            Vector512<float> near = (rest.AsInt32() + exponent).AsSingle(), s = (u - near) / (u + near), square = s * s;
            Vector512<float> series = s * (c1 + (square * c3) + (square * square * (c5 + (square * c7))));
            Vector512.ConvertToInt32Native((Vector512.ConvertToSingle(exponent) * perExponent) + series).StoreUnsafe(ref target, cell);
        }
    }
}
