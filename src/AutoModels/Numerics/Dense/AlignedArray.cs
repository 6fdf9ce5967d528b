using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AutoModels.Numerics.Dense;

/// <summary>Numbers that start on a cache line, so that no vector of them straddles two.</summary>
internal readonly struct AlignedArray
{
    private const int CacheLine = 64;
    private readonly double[] values;
    private readonly int start;

    public unsafe AlignedArray(int length)
    {
        values = GC.AllocateArray<double>(length + (CacheLine / sizeof(double)), pinned: true);
        start = (int)(-(nint)Unsafe.AsPointer(ref values[0]) & (CacheLine - 1)) / sizeof(double);
    }

    /// <summary>At least as many as were asked for.</summary>
    public Span<double> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => values.AsSpan(start);
    }

    public Span<Vector<double>> Vectors
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.Cast<double, Vector<double>>(Span);
    }
}
