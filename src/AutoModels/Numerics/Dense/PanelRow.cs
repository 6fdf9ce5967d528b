using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AutoModels.Numerics.Dense;

/// <summary>
/// One row of a <see cref="Panel"/>, held in registers. Six of them and one more must fit in the register file.
/// </summary>
internal interface IPanelRow<TSelf>
    where TSelf : struct, IPanelRow<TSelf>
{
    static abstract int Width { get; }

    void Load(ref double source);

    void Store(ref double target);

    /// <summary>this += factor × other.</summary>
    void AddScaled(double factor, in TSelf other);
}

/// <summary>For processors with 32 registers of 512 bits.</summary>
internal struct WideRow : IPanelRow<WideRow>
{
    private Vector512<double> a,
        b,
        c,
        d;

    public static int Width => 32;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(ref double source)
    {
        a = Vector512.LoadUnsafe(ref source);
        b = Vector512.LoadUnsafe(ref source, 8);
        c = Vector512.LoadUnsafe(ref source, 16);
        d = Vector512.LoadUnsafe(ref source, 24);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(ref double target)
    {
        a.StoreUnsafe(ref target);
        b.StoreUnsafe(ref target, 8);
        c.StoreUnsafe(ref target, 16);
        d.StoreUnsafe(ref target, 24);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddScaled(double factor, in WideRow other)
    {
        Vector512<double> factors = Vector512.Create(factor);
        a = Vector512.MultiplyAddEstimate(factors, other.a, a);
        b = Vector512.MultiplyAddEstimate(factors, other.b, b);
        c = Vector512.MultiplyAddEstimate(factors, other.c, c);
        d = Vector512.MultiplyAddEstimate(factors, other.d, d);
    }
}

/// <summary>For every other processor, which may have only 16 registers.</summary>
internal struct NarrowRow : IPanelRow<NarrowRow>
{
    private Vector<double> a,
        b;

    public static int Width => 2 * Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(ref double source)
    {
        a = Vector.LoadUnsafe(ref source);
        b = Vector.LoadUnsafe(ref source, (nuint)Vector<double>.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(ref double target)
    {
        a.StoreUnsafe(ref target);
        b.StoreUnsafe(ref target, (nuint)Vector<double>.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddScaled(double factor, in NarrowRow other)
    {
        var factors = new Vector<double>(factor);
        a = Vector.MultiplyAddEstimate(factors, other.a, a);
        b = Vector.MultiplyAddEstimate(factors, other.b, b);
    }
}

/// <summary>For when vector instructions are turned off, and the runtime would imitate them slowly.</summary>
internal struct ScalarRow : IPanelRow<ScalarRow>
{
    private double a,
        b,
        c,
        d;

    public static int Width => 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(ref double source) =>
        (a, b, c, d) = (source, Unsafe.Add(ref source, 1), Unsafe.Add(ref source, 2), Unsafe.Add(ref source, 3));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Store(ref double target) =>
        (target, Unsafe.Add(ref target, 1), Unsafe.Add(ref target, 2), Unsafe.Add(ref target, 3)) = (a, b, c, d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddScaled(double factor, in ScalarRow other) =>
        (a, b, c, d) = (a + (factor * other.a), b + (factor * other.b), c + (factor * other.c), d + (factor * other.d));
}
