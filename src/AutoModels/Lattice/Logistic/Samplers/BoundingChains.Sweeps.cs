using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Logistic.Samplers;

// The Gibbs sweep itself: by vectors or singly where the weights follow a stencil, and otherwise by their matrix.
internal sealed partial class BoundingChains
{
    /// <summary>Updates every cell of both maps, and says whether they are now the same.</summary>
    /// <param name="backwards">Whether neighbours take their turns in the opposite order.</param>
    public bool Sweep(ulong key, bool backwards = false)
    {
        bool met = true;
        Colour[] colours = plan.Colours;
        for (int turn = 0; turn < colours.Length; turn++)
        {
            Colour colour = colours[backwards ? colours.Length - 1 - turn : turn];
            for (int first = colour.Start, end = first + colour.Length; first < end; first += BlockCells)
            {
                Span<int> noise = Draw(key, first, end);
                met &= Vector128.IsHardwareAccelerated
                    ? UpdateByStencil(first, noise, colour.Shifts)
                    : UpdateSinglyByStencil(first, noise, colour.Shifts);
            }
        }

        int blocks = colours.Length == 0 ? (cells + BlockCells - 1) / BlockCells : 0;
        for (int turn = 0; turn < blocks; turn++)
        {
            int first = BlockCells * (backwards ? blocks - 1 - turn : turn);
            met &= UpdateByMatrix(first, Draw(key, first, cells), backwards);
        }

        return met;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> Draw(ulong key, int first, int end)
    {
        Span<int> scratch = Scratch,
            noise = scratch[..Math.Min(BlockCells, end - first)];
        LogisticNoise.Fill(key, first, scale, noise, scratch[BlockCells..]);
        return noise;
    }

    // Noise less predictor is negative where a cell is present. Each group of shifts takes its share off in one pass,
    // which starts from the last one's remainders. A negative coupling makes a predictor least when the neighbours are
    // greatest, so it takes its count from the other map, as Min and Max do here.
    [MethodImpl(Vectors.Hot | MethodImplOptions.NoInlining)]
    private bool UpdateByStencil(int first, Span<int> noise, int[] shifts)
    {
        ref int maps = ref Maps[first],
            field = ref Field[first],
            lowers = ref noise[0],
            uppers = ref Scratch[BlockCells];
        Vector512<int> differences = Vector512<int>.Zero,
            lowHalf = Vector512.Create(LowHalf);
        for (int group = 0, link = 0; group < couplings.Length; group++, link += SweepPlan.GroupSize)
        {
            ref int a = ref Unsafe.Add(ref maps, shifts[link]),
                b = ref Unsafe.Add(ref maps, shifts[link + 1]);
            ref int c = ref Unsafe.Add(ref maps, shifts[link + 2]),
                d = ref Unsafe.Add(ref maps, shifts[link + 3]);
            ref int earlierUppers = ref group == 0 ? ref lowers : ref uppers;
            var coupling = Vector512.Create(couplings[group]);
            bool isLast = group == couplings.Length - 1;
            for (nuint cell = 0, count = (nuint)noise.Length; cell < count; cell += SweepPlan.Lanes)
            {
                Vector512<int> counts =
                    Vector512.LoadUnsafe(ref a, cell)
                    + Vector512.LoadUnsafe(ref b, cell)
                    + Vector512.LoadUnsafe(ref c, cell)
                    + Vector512.LoadUnsafe(ref d, cell);
                Vector512<int> ofLower = coupling * (counts & lowHalf),
                    ofUpper = coupling * (counts >>> Half);
                Vector512<int> lower = Vector512.LoadUnsafe(ref lowers, cell) - Vector512.Min(ofLower, ofUpper);
                Vector512<int> upper = Vector512.LoadUnsafe(ref earlierUppers, cell) - Vector512.Max(ofLower, ofUpper);
                if (isLast)
                {
                    Vector512<int> own = Vector512.LoadUnsafe(ref field, cell);
                    (((lower - own) >>> 31) | ((upper - own) >>> 31 << Half)).StoreUnsafe(ref maps, cell);
                    differences |= (lower - own) ^ (upper - own);
                }
                else
                {
                    lower.StoreUnsafe(ref lowers, cell);
                    upper.StoreUnsafe(ref uppers, cell);
                }
            }
        }

        return differences.ExtractMostSignificantBits() == 0;
    }

    [MethodImpl(Vectors.Hot)]
    private bool UpdateSinglyByStencil(int first, Span<int> noise, int[] shifts)
    {
        Span<int> maps = Maps,
            field = Field;
        int differences = 0;
        for (int cell = first; cell < first + noise.Length; cell++)
        {
            int lower = noise[cell - first] - field[cell],
                upper = lower;
            for (int group = 0, link = 0; group < couplings.Length; group++, link += SweepPlan.GroupSize)
            {
                int coupling = couplings[group],
                    counts =
                        maps[cell + shifts[link]]
                        + maps[cell + shifts[link + 1]]
                        + maps[cell + shifts[link + 2]]
                        + maps[cell + shifts[link + 3]];
                counts = int.RotateLeft(counts, (coupling >> 31) & Half);
                lower -= coupling * (counts & LowHalf);
                upper -= coupling * (counts >>> Half);
            }

            maps[cell] = (lower >>> 31) | (upper >>> 31 << Half);
            differences |= lower ^ upper;
        }

        return differences >= 0;
    }

    [MethodImpl(Vectors.Hot)]
    private bool UpdateByMatrix(int first, Span<int> noise, bool backwards)
    {
        (int[] starts, int[] neighbours, int[] ofEntry) = (plan.Weights.Starts, plan.Weights.Neighbours, couplings);
        Span<int> maps = Maps,
            field = Field;
        int differences = 0;
        int end = Math.Min(first + noise.Length, starts.Length - 1);
        for (int turn = 0; turn < end - first; turn++)
        {
            int site = backwards ? end - 1 - turn : first + turn;
            int lower = noise[site - first] - field[site],
                upper = lower;
            for (int entry = starts[site]; entry < starts[site + 1]; entry++)
            {
                int coupling = ofEntry[entry],
                    neighbour = int.RotateLeft(maps[neighbours[entry]], (coupling >> 31) & Half);
                lower -= coupling * (neighbour & LowHalf);
                upper -= coupling * (neighbour >>> Half);
            }

            maps[site] = (lower >>> 31) | (upper >>> 31 << Half);
            differences |= lower ^ upper;
        }

        return differences >= 0;
    }
}
