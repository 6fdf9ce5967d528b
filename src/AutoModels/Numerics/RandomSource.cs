using System.Numerics;
using System.Runtime.CompilerServices;

namespace AutoModels.Numerics;

/// <summary>
/// The one random source: xoshiro256++ (Blackman and Vigna). A stream depends on its seed and numbers alone, never on
/// the runtime or thread. It is a <see cref="Random"/> so that MathNet's distributions can draw from it.
/// </summary>
internal sealed class RandomSource : Random
{
    private ulong s0,
        s1,
        s2,
        s3;

    /// <param name="stream">The replicate or chain.</param>
    /// <param name="part">A further independent stream within that one.</param>
    public RandomSource(long seed, long stream = 0, long part = 0) => Restart(seed, stream, part);

    /// <summary>A seed for a user who gave none, short enough to type.</summary>
    public static long FreshSeed() => Shared.Next(1, int.MaxValue);

    /// <summary>A well-mixed key for the numbers, from which other generators may start.</summary>
    public static ulong Key(long seed, long stream, long part) =>
        Mix(Mix(Mix((ulong)seed) + (ulong)stream) + (ulong)part);

    /// <summary>One step of SplitMix64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong value)
    {
        value += 0x9e3779b97f4a7c15;
        value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
        value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
        return value ^ (value >> 31);
    }

    public void Restart(long seed, long stream = 0, long part = 0)
    {
        s0 = Key(seed, stream, part);
        s1 = Mix(s0);
        s2 = Mix(s1);
        s3 = Mix(s2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0,
            shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>Uniform, and never exactly 0 or 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override double NextDouble() => ((long)(NextBits() >> 12) + 0.5) / (1L << 52);

    /// <summary>
    /// True with probability min(1, exp(logRatio)), and never for NaN: the test of a Metropolis or rejection step.
    /// </summary>
    public bool Accepts(double logRatio) => Math.Log(NextDouble()) < logRatio;

    public override int Next() => Next(int.MaxValue);

    public override int Next(int maxValue) => (int)Math.BigMul(NextBits(), (ulong)maxValue, out _);

    public override int Next(int minValue, int maxValue) => minValue + Next(maxValue - minValue);

    /// <summary>Standard normal, by the polar method.</summary>
    public double NextNormal()
    {
        while (true)
        {
            double u = (2 * NextDouble()) - 1,
                v = (2 * NextDouble()) - 1,
                radius = (u * u) + (v * v);
            if (radius < 1)
            {
                return u * Math.Sqrt(-2 * Math.Log(radius) / radius);
            }
        }
    }

    /// <summary>Fisher-Yates. The runtime's own shuffle is free to change between versions.</summary>
    public void Permute<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    protected override double Sample() => NextDouble();
}
