using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Logistic.Bayes;

/// <summary>
/// Carries a map from one set of coefficients to another, by a Gibbs sweep at each of some evenly spaced fields between
/// them. The exponential of the mean change in Q on the way is an unbiased estimate of the ratio of their normalising
/// constants (Neal 2001), with much less noise than the first map alone gives. It belongs to one thread at a time.
/// </summary>
internal sealed class Bridge(SweepPlan plan, RandomSource random, Work work)
{
    // Each span cuts the noise. This many cost about what a perfect draw does where dependence is strong.
    private const int Spans = 10;
    private readonly BoundingChains chain = new(plan);

    // For each cell: the field at the start, which is infinite where it is held or empty, and its change.
    private readonly float[] starts = [.. Enumerable.Repeat(float.NegativeInfinity, plan.CellCount)];
    private readonly float[] changes = new float[plan.CellCount];

    // Over the maps on the way: how often each cell is present, and how many of each link's pairs are.
    private readonly int[] presences = new int[plan.CellCount];
    private readonly double[] pairs = new double[plan.LinkWeights[0].Length];

    /// <summary>Moves a map that suits the first field to the second, and returns the log of the estimate.</summary>
    /// <param name="added">What is added to both fields at each site, if anything.</param>
    /// <param name="held">The value at which each site is held, with NaN for those that are drawn.</param>
    public double Cross(double[] map, BinaryField from, BinaryField to, double[]? added, double[]? held)
    {
        Start(map, from.Values, to.Values, added, held);
        Tally();

        // A step is valid only if the way back is as likely to undo it, and that takes the sweeps in reverse.
        bool backwards = random.NextDouble() < 0.5;
        double[] dependence = new double[from.Dependence.Length];
        for (int pier = 1; pier < Spans; pier++)
        {
            work.CheckCancelled();
            double share = (double)pier / Spans;
            for (int part = 0; part < dependence.Length; part++)
            {
                dependence[part] = double.Lerp(from.Dependence[part], to.Dependence[part], share);
            }

            chain.SetAlong(starts, changes, (float)share, dependence);
            chain.Sweep(random.NextBits(), backwards);
            Tally();
        }

        chain.Read(map);
        return SummedChange(from, to) / Spans;
    }

    [MethodImpl(Vectors.Hot)]
    private void Start(double[] map, double[] from, double[] to, double[]? added, double[]? held)
    {
        int[] cellOfSite = plan.CellOfSite;
        for (int site = 0; site < cellOfSite.Length; site++)
        {
            starts[cellOfSite[site]] =
                held is null || double.IsNaN(held[site]) ? (float)(from[site] + (added?[site] ?? 0))
                : held[site] == 0 ? float.NegativeInfinity
                : float.PositiveInfinity;
            changes[cellOfSite[site]] = (float)(to[site] - from[site]);
        }

        chain.Write(map);
        Array.Clear(presences);
        Array.Clear(pairs);
    }

    [MethodImpl(Vectors.Hot)]
    private void Tally()
    {
        ReadOnlySpan<int> cells = chain.Cells;
        for (int cell = 0; cell < presences.Length; cell += SweepPlan.Lanes)
        {
            Span<int> counts = presences.AsSpan(cell);
            (Vector512.Create<int>(counts) + (Vector512.Create(cells[cell..]) & Vector512<int>.One)).CopyTo(counts);
        }

        foreach (Colour colour in plan.Colours)
        {
            for (int group = 0; group < pairs.Length; group++)
            {
                pairs[group] += PairsByStencil(cells, colour, group * SweepPlan.GroupSize);
            }
        }

        if (plan.Colours.Length == 0)
        {
            TallyByMatrix(cells);
        }
    }

    [MethodImpl(Vectors.Hot)]
    private static int PairsByStencil(ReadOnlySpan<int> cells, Colour colour, int link)
    {
        ReadOnlySpan<int> own = cells.Slice(colour.Start, colour.Length);
        ref readonly int a = ref cells[colour.Start + colour.Shifts[link]];
        ref readonly int b = ref cells[colour.Start + colour.Shifts[link + 1]];
        ref readonly int c = ref cells[colour.Start + colour.Shifts[link + 2]];
        ref readonly int d = ref cells[colour.Start + colour.Shifts[link + 3]];
        Vector512<int> sum = Vector512<int>.Zero;
        for (nuint cell = 0; cell < (nuint)own.Length; cell += SweepPlan.Lanes)
        {
            Vector512<int> around =
                Vector512.LoadUnsafe(in a, cell)
                + Vector512.LoadUnsafe(in b, cell)
                + Vector512.LoadUnsafe(in c, cell)
                + Vector512.LoadUnsafe(in d, cell);
            Vector512<int> wherePresent = -(Vector512.LoadUnsafe(in own[0], cell) & Vector512<int>.One);
            sum += (around >>> BoundingChains.Half) & wherePresent;
        }

        return Vector512.Sum(sum);
    }

    [MethodImpl(Vectors.Hot)]
    private void TallyByMatrix(ReadOnlySpan<int> cells)
    {
        int[] firstEntries = plan.Weights.Starts;
        int[] neighbours = plan.Weights.Neighbours;
        for (int site = 0; site < firstEntries.Length - 1; site++)
        {
            for (int entry = firstEntries[site]; cells[site] != 0 && entry < firstEntries[site + 1]; entry++)
            {
                pairs[entry] += cells[neighbours[entry]] & 1;
            }
        }
    }

    [MethodImpl(Vectors.Hot)]
    private double SummedChange(BinaryField from, BinaryField to)
    {
        double sum = 0;
        int[] cellOfSite = plan.CellOfSite;
        double[] beginnings = from.Values;
        double[] ends = to.Values;
        for (int site = 0; site < cellOfSite.Length; site++)
        {
            sum += (ends[site] - beginnings[site]) * presences[cellOfSite[site]];
        }

        // Each pair was counted from both of its ends.
        for (int part = 0; part < to.Dependence.Length; part++)
        {
            sum += (to.Dependence[part] - from.Dependence[part]) * Vectors.Dot(plan.LinkWeights[part], pairs) / 2;
        }

        return sum;
    }
}
