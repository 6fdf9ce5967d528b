using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Simulation;

/// <summary>
/// A lower and an upper map that take Gibbs sweeps on the same random numbers, and so enclose every chain that started between
/// them. Predictors are in fixed point, where sums are exact in any order. A cell holds the lower map in its low half and the
/// upper in its high half, so one addition counts neighbours in both.
/// </summary>
internal sealed class BoundingChains
{
    // A field that no noise and neighbours can overcome.
    private const int Certain = 1 << 29;
    private const int BlockCells = 512, Half = 16, InLower = 1, InUpper = 1 << Half, LowHalf = InUpper - 1;
    private readonly SweepPlan plan;
    private readonly int[] memory, couplings;
    private readonly int origin, cells;
    private float scale;

    public BoundingChains(SweepPlan plan)
    {
        (this.plan, cells, couplings) = (plan, plan.CellCount, new int[plan.LinkWeights.Length]);

        // Pinned, so that vectors stay aligned with cache lines.
        memory = GC.AllocateArray<int>((2 * cells) + (2 * BlockCells) + SweepPlan.Lanes, pinned: true);
        origin = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) & 63) / sizeof(int);
        Field.Fill(-Certain);
    }

    private Span<int> Maps => memory.AsSpan(origin, cells);

    private Span<int> Field => memory.AsSpan(origin + cells, cells);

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
            Vector512<int> lower = Vector512.Equals(own, Vector512.Create(Certain)), upper = Vector512.GreaterThan(own, Vector512.Create(-Certain));
            ((lower & Vector512.Create(InLower)) | (upper & Vector512.Create(InUpper))).StoreUnsafe(ref maps, cell);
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
            if (maps[cell] == InUpper)
            {
                maps[cell] = (map?[site] ?? LogisticNoise.Uniform(key, cell)) > 0.5 ? InLower | InUpper : 0;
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
                Span<int> noise = Draw(key, first, end);
                met &= Vector128.IsHardwareAccelerated ? UpdateByStencil(first, noise, colour.Shifts) : UpdateSinglyByStencil(first, noise, colour.Shifts);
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
        ReadOnlySpan<int> cellOfSite = plan.CellOfSite;
        ref int maps = ref Maps[0];
        ref long bits = ref MemoryMarshal.Cast<double, long>(map.AsSpan(0, cellOfSite.Length))[0];
        long one = BitConverter.DoubleToInt64Bits(1);
        for (int site = 0; site < cellOfSite.Length; site++)
        {
            Unsafe.Add(ref bits, (uint)site) = (Unsafe.Add(ref maps, (uint)cellOfSite[site]) & InLower) * one;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> Draw(ulong key, int first, int end)
    {
        Span<int> noise = memory.AsSpan(origin + (2 * cells), Math.Min(BlockCells, end - first));
        LogisticNoise.Fill(key, first, scale, noise, memory.AsSpan(origin + (2 * cells) + BlockCells, noise.Length));
        return noise;
    }

    // Noise less predictor is negative where a cell is present. A negative coupling makes a predictor least when the neighbours
    // are greatest, so it takes its count from the other map, as Min and Max do here.
    [MethodImpl(Vectors.Hot)]
    private bool UpdateByStencil(int first, Span<int> noise, int[] shifts)
    {
        ref int maps = ref Maps[first], field = ref Field[first], drawn = ref noise[0], shift = ref shifts[0];
        ReadOnlySpan<int> ends = plan.WeightEnds, ofWeight = couplings.AsSpan(0, ends.Length);
        Vector512<int> differences = Vector512<int>.Zero, lowHalf = Vector512.Create(LowHalf);
        for (nuint cell = 0; cell < (nuint)noise.Length; cell += SweepPlan.Lanes)
        {
            ref int here = ref Unsafe.Add(ref maps, cell);
            Vector512<int> lower = Vector512.LoadUnsafe(ref drawn, cell) - Vector512.LoadUnsafe(ref field, cell), upper = lower;
            nint link = 0;
            for (int weight = 0; weight < ends.Length; weight++)
            {
                Vector512<int> counts = Vector512<int>.Zero, coupling = Vector512.Create(ofWeight[weight]);
                do
                {
                    counts += Vector512.LoadUnsafe(ref Unsafe.Add(ref here, Unsafe.Add(ref shift, link)))
                        + Vector512.LoadUnsafe(ref Unsafe.Add(ref here, Unsafe.Add(ref shift, link + 1)));
                    link += 2;
                }
                while (link < ends[weight]);

                Vector512<int> ofLower = coupling * (counts & lowHalf), ofUpper = coupling * (counts >>> Half);
                lower -= Vector512.Min(ofLower, ofUpper);
                upper -= Vector512.Max(ofLower, ofUpper);
            }

            ((lower >>> 31) | (upper >>> 31 << Half)).StoreUnsafe(ref here);
            differences |= lower ^ upper;
        }

        return differences.ExtractMostSignificantBits() == 0;
    }

    [MethodImpl(Vectors.Hot)]
    private bool UpdateSinglyByStencil(int first, Span<int> noise, int[] shifts)
    {
        Span<int> maps = Maps, field = Field;
        ReadOnlySpan<int> ends = plan.WeightEnds;
        int differences = 0;
        for (int cell = first; cell < first + noise.Length; cell++)
        {
            int lower = noise[cell - first] - field[cell], upper = lower;
            for (int weight = 0, link = 0; weight < ends.Length; weight++)
            {
                int counts = 0;
                for (; link < ends[weight]; link++)
                {
                    counts += maps[cell + shifts[link]];
                }

                counts = int.RotateLeft(counts, (couplings[weight] >> 31) & Half);
                lower -= couplings[weight] * (counts & LowHalf);
                upper -= couplings[weight] * (counts >>> Half);
            }

            maps[cell] = (lower >>> 31) | (upper >>> 31 << Half);
            differences |= lower ^ upper;
        }

        return differences >= 0;
    }

    [MethodImpl(Vectors.Hot)]
    private bool UpdateByMatrix(int first, Span<int> noise)
    {
        (int[] starts, int[] neighbours, int[] ofEntry) = (plan.Weights.Starts, plan.Weights.Neighbours, couplings);
        Span<int> maps = Maps, field = Field;
        int differences = 0;
        for (int site = first; site < Math.Min(first + noise.Length, starts.Length - 1); site++)
        {
            int lower = noise[site - first] - field[site], upper = lower;
            for (int entry = starts[site]; entry < starts[site + 1]; entry++)
            {
                int coupling = ofEntry[entry], neighbour = int.RotateLeft(maps[neighbours[entry]], (coupling >> 31) & Half);
                lower -= coupling * (neighbour & LowHalf);
                upper -= coupling * (neighbour >>> Half);
            }

            maps[site] = (lower >>> 31) | (upper >>> 31 << Half);
            differences |= lower ^ upper;
        }

        return differences >= 0;
    }
}
