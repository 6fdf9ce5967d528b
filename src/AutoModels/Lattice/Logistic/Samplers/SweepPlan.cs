using AutoModels.Data.Tables;
using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice.Logistic.Samplers;

/// <summary>
/// A run of cells, no two of them neighbours, in which the neighbours of cell i are the cells i + Shifts.
/// </summary>
/// <param name="Shifts">
/// In groups of equal weight. A short group is made up with shifts past the last cell, where nothing is present.
/// </param>
internal sealed record Colour(int Start, int Length, int[] Shifts);

/// <summary>
/// Gives each site a cell. A sweep visits the cells in order. Weights that follow one stencil on a lattice are laid out
/// in colours, so that a vector updates many sites at once; holes and margins are cells that stay absent. Threads may
/// share it.
/// </summary>
internal sealed class SweepPlan
{
    public const int Lanes = 16,
        GroupSize = 4;

    // Past this, sweeping the empty cells costs more than the vectors save.
    private const int MostCellsPerSite = 8;
    private readonly NeighbourhoodSet set;

    public SweepPlan(NeighbourhoodWeight weights)
    {
        set = weights.Set;
        CellCount = RoundUp(set.SiteCount);
        StencilLink[]? stencil = LayOutLattice(weights);
        if (stencil is null)
        {
            CellOfSite = [.. Enumerable.Range(0, set.SiteCount)];
            LinkWeights = set.LinkWeights;
        }

        LargestTotals = weights.Set.LargestTotals();
        long cost = stencil is not null
            ? (long)CellCount * (8 + stencil.Length)
            : 4L * ((2L * CellCount) + Weights.Neighbours.Length);
        MostSweeps = 1 << (int)long.Log2(Math.Clamp((1L << 31) / cost, 512, 1 << 20));
    }

    /// <summary>Every link, for a sweep that has no stencil.</summary>
    public SparseRows Weights => set.Links;

    public int[] CellOfSite { get; private set; } = [];

    /// <summary>A multiple of <see cref="Lanes"/>.</summary>
    public int CellCount { get; private set; }

    /// <summary>Empty when there is no stencil, and then cell n is site n.</summary>
    public Colour[] Colours { get; private set; } = [];

    /// <summary>
    /// For each neighbourhood: the weight of each group of shifts, or else of each entry of the matrix.
    /// </summary>
    public double[][] LinkWeights { get; private set; } = [];

    /// <summary>For each neighbourhood: the largest of the sites' Σ |w|.</summary>
    public double[] LargestTotals { get; }

    /// <summary>How far back the perfect sampler goes before it gives up, which is about a second's work.</summary>
    public int MostSweeps { get; }

    private static int RoundUp(long cells) => (int)((cells + Lanes - 1) / Lanes * Lanes);

    /// <summary>
    /// Numbering the lattice by x + stride × y, the fewest colours such that numbers equal modulo that are never
    /// neighbours.
    /// </summary>
    private static (int Colours, int Stride) ChooseColours(StencilLink[] stencil, int leastStride)
    {
        for (int colours = 1; ; colours++)
        {
            for (int stride = leastStride; stride < leastStride + colours; stride++)
            {
                if (Array.TrueForAll(stencil, offset => (offset.X + ((long)stride * offset.Y)) % colours != 0))
                {
                    return (colours, stride);
                }
            }
        }
    }

    /// <summary>Up to <see cref="GroupSize"/> links of one weight in each group.</summary>
    private static List<List<StencilLink>> Group(StencilLink[] stencil)
    {
        List<List<StencilLink>> groups = [];
        foreach (StencilLink link in stencil)
        {
            if (groups.Find(group => group.Count < GroupSize && group[0].WeighsAs(link)) is { } open)
            {
                open.Add(link);
            }
            else
            {
                groups.Add([link]);
            }
        }

        return groups;
    }

    /// <summary>Returns the stencil, or null if the weights have none that is worth laying out.</summary>
    private StencilLink[]? LayOutLattice(NeighbourhoodWeight weights)
    {
        int[]? layers = weights.Origin.ReplicateColumn is { } column
            ? Grouping.By(weights.Sites, column).GroupOfRow
            : null;
        if (weights.Sites.Grid is not { } grid || Stencil.Find(weights.Set, grid, layers) is not { } stencil)
        {
            return null;
        }

        int across = 0,
            up = 0;
        foreach (StencilLink link in stencil)
        {
            (across, up) = (Math.Max(across, link.X), Math.Max(up, link.Y));
        }

        (int colours, int stride) = ChooseColours(stencil, grid.X.Length + across);
        int rowsPerLayer = grid.Y.Length + up;
        double positions = (double)stride * (((double)rowsPerLayer * ((layers?.Max() ?? 0) + 1)) - up),
            reach = (double)stride * (up + 1);
        if (positions + reach > (MostCellsPerSite * (double)grid.SiteCount) + 256)
        {
            return null;
        }

        int length = RoundUp(((long)positions / colours) + 1),
            margin = RoundUp(((long)reach / colours) + 1),
            pitch = length + margin;
        int Shift(int colour, StencilLink link)
        {
            int target = colour + link.X + (stride * link.Y),
                targetColour = ((target % colours) + colours) % colours;
            return ((targetColour - colour) * pitch) + ((target - targetColour) / colours);
        }

        List<List<StencilLink>> groups = Group(stencil);
        Colours = new Colour[colours];
        CellCount = margin + (colours * pitch);
        LinkWeights = weights.Set.NewColumns(groups.Count);
        CellOfSite = new int[grid.SiteCount];
        for (int group = 0; group < groups.Count; group++)
        {
            for (int part = 0; part < LinkWeights.Length; part++)
            {
                LinkWeights[part][group] = groups[group][0].Weights[part];
            }
        }

        for (int colour = 0; colour < colours; colour++)
        {
            int[] shifts = new int[GroupSize * groups.Count];
            for (int place = 0; place < shifts.Length; place++)
            {
                shifts[place] = groups[place / GroupSize].ElementAtOrDefault(place % GroupSize) is { } link
                    ? Shift(colour, link)
                    : CellCount;
            }

            Colours[colour] = new(margin + (colour * pitch), length, shifts);
        }

        for (int site = 0; site < CellOfSite.Length; site++)
        {
            int position = grid.X.Steps[site] + (stride * (grid.Y.Steps[site] + (rowsPerLayer * (layers?[site] ?? 0))));
            CellOfSite[site] = margin + (position % colours * pitch) + (position / colours);
        }

        return stencil;
    }
}
