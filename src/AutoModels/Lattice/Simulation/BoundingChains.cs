using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Simulation;

/// <summary>
/// A lower and an upper map that take Gibbs sweeps on the same random numbers, and so enclose every chain that started between
/// them. Predictors are in fixed point, where sums are exact in any order. A present cell has every bit set.
/// </summary>
internal sealed class BoundingChains
{
    // A field that no noise and neighbours can overcome.
    private const int Certain = 1 << 29, BlockCells = 1024;
    private readonly SweepPlan plan;
    private readonly int[] memory, couplings;
    private readonly int origin, cells;
    private float scale;

    public BoundingChains(SweepPlan plan)
    {
        (this.plan, cells, couplings) = (plan, plan.CellCount, new int[plan.LinkWeights.Length]);

        // Pinned, so that vectors stay aligned with cache lines.
        memory = GC.AllocateArray<int>((3 * cells) + BlockCells + SweepPlan.Lanes, pinned: true);
        origin = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) & 63) / sizeof(int);
        Field.Fill(-Certain);
    }

    /// <summary>The lower map's cells and then the upper's.</summary>
    private Span<int> Maps => memory.AsSpan(origin, 2 * cells);

    private Span<int> Field => memory.AsSpan(origin + (2 * cells), cells);

    private Span<int> Noise => memory.AsSpan(origin + (3 * cells), BlockCells);

    /// <summary>Site n's predictor becomes field[n] + dependence × Σ w y.</summary>
    /// <param name="held">The value at which each site is held, with NaN for those that are drawn.</param>
    [MethodImpl(Vectors.Hot)]
    public void Set(double[] field, double dependence, double[]? held)
    {
        double unit = Math.ScaleB(1, Math.ILogB(Certain / (LogisticNoise.Bound + (Math.Abs(dependence) * plan.LargestTotal * 1.01))));
        scale = (float)unit;
        for (int link = 0; link < couplings.Length; link++)
        {
            couplings[link] = (int)Math.Round(dependence * plan.LinkWeights[link] * unit);
        }

        Span<int> cellField = Field;
        int[] cellOfSite = plan.CellOfSite;
        for (int site = 0; site < cellOfSite.Length; site++)
        {
            cellField[cellOfSite[site]] = held is null || double.IsNaN(held[site])
                ? Math.Clamp((int)Math.Round(field[site] * unit), -Certain, Certain)
                : held[site] == 0 ? -Certain : Certain;
        }
    }

    /// <summary>Puts the maps as far apart as they can be.</summary>
    [MethodImpl(Vectors.Hot)]
    public void StartApart()
    {
        ref int maps = ref Maps[0], field = ref Field[0];
        for (nuint cell = 0; cell < (nuint)cells; cell += SweepPlan.Lanes)
        {
            Vector512<int> own = Vector512.LoadUnsafe(ref field, cell);
            Vector512.Equals(own, Vector512.Create(Certain)).StoreUnsafe(ref maps, cell);
            Vector512.GreaterThan(own, Vector512.Create(-Certain)).StoreUnsafe(ref maps, cell + (nuint)cells);
        }
    }

    /// <summary>Makes both maps the given one, which is then a plain Gibbs chain. With none, a coin is tossed for each site.</summary>
    [MethodImpl(Vectors.Hot)]
    public void StartTogether(double[]? map, ulong key)
    {
        StartApart();
        Span<int> maps = Maps;
        for (int site = 0; site < plan.CellOfSite.Length; site++)
        {
            int cell = plan.CellOfSite[site];
            if (maps[cell] != maps[cell + cells])
            {
                maps[cell] = maps[cell + cells] = (map?[site] ?? LogisticNoise.Uniform(key, cell)) > 0.5 ? -1 : 0;
            }
        }
    }

    /// <summary>Updates every cell of both maps, and says whether they are now the same.</summary>
    [MethodImpl(Vectors.Hot)]
    public bool Sweep(ulong key)
    {
        bool met = true;
        foreach (Colour colour in plan.Colours)
        {
            for (int first = colour.Start, end = first + colour.Length; first < end; first += BlockCells)
            {
                met &= UpdateByStencil(first, Draw(key, first, end), colour.Shifts);
            }
        }

        for (int first = 0; first < cells && plan.Colours.Length == 0; first += BlockCells)
        {
            met &= UpdateByMatrix(first, Draw(key, first, cells));
        }

        return met;
    }

    /// <summary>Copies the lower map out, as 0 and 1.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Read(double[] map)
    {
        ReadOnlySpan<int> lower = Maps;
        int[] cellOfSite = plan.CellOfSite;
        for (int site = 0; site < cellOfSite.Length; site++)
        {
            map[site] = BitConverter.Int64BitsToDouble(lower[cellOfSite[site]] & BitConverter.DoubleToInt64Bits(1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> Draw(ulong key, int first, int end)
    {
        Span<int> noise = Noise[..Math.Min(BlockCells, end - first)];
        LogisticNoise.Fill(key, first, scale, noise);
        return noise;
    }

    // A negative coupling makes a predictor least when the neighbour is greatest, so it reads the other map.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Crossing(int coupling) => (coupling >> 31) & cells;

    [MethodImpl(Vectors.Hot)]
    [SkipLocalsInit]
    private bool UpdateByStencil(int first, Span<int> noise, int[] shifts)
    {
        // Opposite offsets have one weight, and stand at opposite ends of the stencil.
        Span<Axis> axes = stackalloc Axis[shifts.Length / 2];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            int crossing = Crossing(couplings[axis]);
            axes[axis] = new(shifts[axis] + crossing, shifts[^(axis + 1)] + crossing, cells - (2 * crossing), -couplings[axis]);
        }

        ref int maps = ref Maps[first], field = ref Field[first], drawn = ref noise[0];
        nuint upperMap = (nuint)cells;
        Vector512<int> differences = Vector512<int>.Zero;
        for (nuint cell = 0; cell < (nuint)noise.Length; cell += SweepPlan.Lanes)
        {
            ref int here = ref Unsafe.Add(ref maps, cell);
            Vector512<int> lower = Vector512.LoadUnsafe(ref drawn, cell) - Vector512.LoadUnsafe(ref field, cell), upper = lower;
            foreach (ref readonly Axis axis in axes)
            {
                ref int behind = ref Unsafe.Add(ref here, axis.Behind), ahead = ref Unsafe.Add(ref here, axis.Ahead);
                var coupling = Vector512.Create(axis.MinusCoupling);
                lower -= coupling * (Vector512.LoadUnsafe(ref behind) + Vector512.LoadUnsafe(ref ahead));
                upper -= coupling * (Vector512.LoadUnsafe(ref behind, (nuint)axis.ToUpper) + Vector512.LoadUnsafe(ref ahead, (nuint)axis.ToUpper));
            }

            // Noise less predictor is negative where the cell is present.
            (lower >> 31).StoreUnsafe(ref here);
            (upper >> 31).StoreUnsafe(ref here, upperMap);
            differences |= lower ^ upper;
        }

        return differences.ExtractMostSignificantBits() == 0;
    }

    [MethodImpl(Vectors.Hot)]
    private bool UpdateByMatrix(int first, Span<int> noise)
    {
        (int[] starts, int[] neighbours) = (plan.Weights.Starts, plan.Weights.Neighbours);
        Span<int> maps = Maps, field = Field;
        int differences = 0;
        for (int site = first; site < Math.Min(first + noise.Length, starts.Length - 1); site++)
        {
            int lower = noise[site - first] - field[site], upper = lower;
            for (int entry = starts[site]; entry < starts[site + 1]; entry++)
            {
                int coupling = couplings[entry], crossing = Crossing(coupling);
                lower -= coupling & maps[neighbours[entry] + crossing];
                upper -= coupling & maps[neighbours[entry] + cells - crossing];
            }

            (maps[site], maps[site + cells]) = (lower >> 31, upper >> 31);
            differences |= lower ^ upper;
        }

        return differences >= 0;
    }

    /// <summary>A pair of opposite neighbours: where the lower map reads them, and how much further on the upper map does.</summary>
    private readonly record struct Axis(nint Behind, nint Ahead, nint ToUpper, int MinusCoupling);
}
