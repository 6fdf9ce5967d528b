using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AutoModels.Numerics;

/// <summary>One row of a <see cref="Panel"/>, held in registers. Six of them and one more must fit in the register file.</summary>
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
    private Vector512<double> a, b, c, d;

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
    private Vector<double> a, b;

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
