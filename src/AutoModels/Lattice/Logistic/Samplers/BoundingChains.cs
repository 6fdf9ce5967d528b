using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using AutoModels.Data.Columns;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Logistic.Samplers;

/// <summary>
/// A lower and an upper map that take Gibbs sweeps on the same random numbers, and so enclose every chain that started
/// between them. Predictors are in fixed point, where sums are exact in any order. A cell holds the lower map in its
/// low half and the upper in its high half, so one addition counts neighbours in both.
/// </summary>
internal sealed partial class BoundingChains
{
    public const int Half = 16;

    // A field that no noise and neighbours can overcome.
    private const int Certain = 1 << 29;
    private const int BlockCells = 1024,
        InLower = 1,
        InUpper = 1 << Half,
        LowHalf = InUpper - 1;
    private readonly SweepPlan plan;
    private readonly int[] memory,
        couplings;
    private readonly int origin,
        cells;
    private float scale;

    public BoundingChains(SweepPlan plan)
    {
        (this.plan, cells, couplings) = (plan, plan.CellCount, new int[plan.LinkWeights[0].Length]);

        // Pinned, so that vectors stay aligned with cache lines.
        memory = GC.AllocateArray<int>((4 * cells) + (2 * BlockCells) + SweepPlan.Lanes, pinned: true);
        origin = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) & 63) / sizeof(int);
        Field.Fill(-Certain);
    }

    /// <summary>Both maps, followed by as many cells that stay absent.</summary>
    public ReadOnlySpan<int> Cells => Maps;

    // The second half stays absent, for the shifts that make up a short group.
    private Span<int> Maps => new(memory, origin, 2 * cells);

    private Span<int> Field => new(memory, origin + (2 * cells), cells);

    private Span<int> FarthestMaps => new(memory, origin + (3 * cells), cells);

    private Span<int> Scratch => new(memory, origin + (4 * cells), 2 * BlockCells);

    /// <summary>Site n's predictor becomes field[n] + Σ η W y.</summary>
    /// <param name="held">The value at which each site is held, with NaN for those that are drawn.</param>
    public void Set(double[] field, double[] dependence, double[]? held)
    {
        double unit = Couple(dependence);
        Span<int> cellField = Field,
            farthest = FarthestMaps;
        int[] cellOfSite = plan.CellOfSite;
        for (int site = 0; site < cellOfSite.Length; site++)
        {
            int own =
                held is null || double.IsNaN(held[site])
                    ? Math.Max(-Certain, Math.Min((int)Math.Round(field[site] * unit), Certain))
                : held[site] == 0 ? -Certain
                : Certain;
            cellField[cellOfSite[site]] = own;
            farthest[cellOfSite[site]] =
                own == -Certain ? 0
                : own == Certain ? InLower | InUpper
                : InUpper;
        }
    }

    /// <summary>
    /// Makes each cell's field starts + share × changes, which is much quicker than <see cref="Set"/>. The maps must
    /// be started by <see cref="Write"/>.
    /// </summary>
    [MethodImpl(Vectors.Hot)]
    public void SetAlong(ReadOnlySpan<float> starts, ReadOnlySpan<float> changes, float share, double[] dependence)
    {
        float unit = (float)Couple(dependence);
        var most = Vector512.Create((float)Certain);
        Span<int> field = Field;
        for (int cell = 0; cell < field.Length; cell += SweepPlan.Lanes)
        {
            Vector512<float> own = Vector512.Create(starts[cell..]) + (Vector512.Create(changes[cell..]) * share);
            Vector512.ConvertToInt32Native(Vector512.ClampNative(own * unit, -most, most)).CopyTo(field[cell..]);
        }
    }

    /// <summary>Makes both maps the given one, even where sites are held.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Write(double[] map)
    {
        Span<int> maps = Maps;
        int[] cellOfSite = plan.CellOfSite;
        for (int site = 0; site < cellOfSite.Length; site++)
        {
            maps[cellOfSite[site]] = double.ConvertToIntegerNative<int>(map[site]) * (InLower | InUpper);
        }
    }

    /// <summary>Puts the maps as far apart as they can be.</summary>
    public void StartApart() => FarthestMaps.CopyTo(Maps);

    /// <summary>
    /// Makes both maps the given one, which is then a plain Gibbs chain. With none, a coin is tossed for each site.
    /// </summary>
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

    /// <summary>A copy of the lower map.</summary>
    [MethodImpl(Vectors.Hot)]
    public PackedPresences Pack()
    {
        ushort[] bits = new ushort[cells / SweepPlan.Lanes];
        ref int maps = ref Maps[0];
        for (int word = 0; word < bits.Length; word++)
        {
            bits[word] = (ushort)
                (Vector512.LoadUnsafe(ref maps, (nuint)word * SweepPlan.Lanes) << 31).ExtractMostSignificantBits();
        }

        return new(bits, plan.CellOfSite);
    }

    /// <summary>Sets the couplings, and returns the fixed point's value for log odds of 1.</summary>
    private double Couple(double[] dependence)
    {
        double strongestPull = 0;
        for (int part = 0; part < dependence.Length; part++)
        {
            strongestPull += Math.Abs(dependence[part]) * plan.LargestTotals[part];
        }

        double unit = Math.ScaleB(1, Math.ILogB(Certain / (LogisticNoise.Bound + (strongestPull * 1.01))));
        scale = (float)unit;
        for (int link = 0; link < couplings.Length; link++)
        {
            double coupling = 0;
            for (int part = 0; part < dependence.Length; part++)
            {
                coupling += dependence[part] * plan.LinkWeights[part][link];
            }

            couplings[link] = (int)Math.Round(coupling * unit);
        }

        return unit;
    }
}
