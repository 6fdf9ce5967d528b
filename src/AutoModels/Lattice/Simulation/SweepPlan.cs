using AutoModels.Data;
using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice.Simulation;

/// <summary>A run of cells, no two of them neighbours, in which the neighbours of cell i are the cells i + Shifts.</summary>
/// <param name="Shifts">In groups of equal weight. A short group is made up with shifts past the last cell, where nothing is present.</param>
internal sealed record Colour(int Start, int Length, int[] Shifts);

/// <summary>
/// Gives each site a cell. A sweep visits the cells in order. Weights that follow one stencil on a lattice are laid out in
/// colours, so that a vector updates many sites at once; holes and margins are cells that stay absent. Threads may share it.
/// </summary>
internal sealed class SweepPlan
{
    public const int Lanes = 16, GroupSize = 4;

    // Past this, sweeping the empty cells costs more than the vectors save.
    private const int MostCellsPerSite = 8;

    public SweepPlan(NeighbourhoodWeight weights)
    {
        Weights = weights.Matrix;
        (CellOfSite, CellCount, LinkWeights) = ([], RoundUp(Weights.SiteCount), Weights.Weights);
        Link[]? stencil = LayOutLattice(weights);
        if (stencil is null)
        {
            CellOfSite = [.. Enumerable.Range(0, Weights.SiteCount)];
        }

        LargestTotal = Weights.LargestTotal();
        long cost = stencil is not null ? (long)CellCount * (8 + stencil.Length) : 4L * ((2L * CellCount) + LinkWeights.Length);
        MostSweeps = 1 << (int)long.Log2(Math.Clamp((1L << 31) / cost, 512, 1 << 20));
    }

    public SparseRows Weights { get; }

    public int[] CellOfSite { get; private set; }

    /// <summary>A multiple of <see cref="Lanes"/>.</summary>
    public int CellCount { get; private set; }

    /// <summary>Empty when there is no stencil, and then cell n is site n.</summary>
    public Colour[] Colours { get; private set; } = [];

    /// <summary>The weight of each group of shifts, or else the weight of each entry of the matrix.</summary>
    public double[] LinkWeights { get; private set; }

    /// <inheritdoc cref="SparseRows.LargestTotal"/>
    public double LargestTotal { get; }

    /// <summary>How far back the perfect sampler goes before it gives up, which is about a second's work.</summary>
    public int MostSweeps { get; }

    private static int RoundUp(long cells) => (int)((cells + Lanes - 1) / Lanes * Lanes);

    /// <summary>The weight at each offset, or null if two pairs at one offset differ, or opposite offsets do.</summary>
    private static Link[]? FindStencil(SparseRows weights, int[] x, int[] y)
    {
        int across = 0, up = 0;
        for (int site = 0; site < x.Length; site++)
        {
            for (int entry = weights.Starts[site]; entry < weights.Starts[site + 1]; entry++)
            {
                int other = weights.Neighbours[entry];
                across = Math.Max(across, Math.Max(x[other] - x[site], x[site] - x[other]));
                up = Math.Max(up, Math.Max(y[other] - y[site], y[site] - y[other]));
            }
        }

        if (Math.Max(across, up) > Limits.TemplateReach)
        {
            return null;
        }

        int width = (2 * across) + 1;
        double[] table = new double[width * ((2 * up) + 1)];
        for (int site = 0; site < x.Length; site++)
        {
            for (int entry = weights.Starts[site]; entry < weights.Starts[site + 1]; entry++)
            {
                int other = weights.Neighbours[entry];
                ref double known = ref table[((y[other] - y[site] + up) * width) + x[other] - x[site] + across];
                if (known != 0 && known != weights.Weights[entry])
                {
                    return null;
                }

                known = weights.Weights[entry];
            }
        }

        List<Link> stencil = [];
        for (int place = 0; place < table.Length; place++)
        {
            if (table[place] != table[^(place + 1)])
            {
                return null;
            }

            if (table[place] != 0)
            {
                stencil.Add(new((place % width) - across, (place / width) - up, table[place]));
            }
        }

        return table[table.Length / 2] == 0 ? [.. stencil] : null;
    }

    /// <summary>Whether every pair of sites that the stencil joins is joined in the weights too.</summary>
    private static bool IsWholeStencil(SparseRows weights, Link[] stencil, Grid grid, int[]? layers)
    {
        var index = new GridIndex(grid, layers);
        long links = 0;
        for (int site = 0; site < grid.SiteCount; site++)
        {
            foreach (Link offset in stencil)
            {
                links += index.Find(grid.X.Steps[site] + offset.X, grid.Y.Steps[site] + offset.Y, layers?[site] ?? 0) >= 0 ? 1 : 0;
            }
        }

        return index.FirstRepeat is null && links == weights.Neighbours.Length;
    }

    /// <summary>Numbering the lattice by x + stride × y, the fewest colours such that numbers equal modulo that are never neighbours.</summary>
    private static (int Colours, int Stride) ChooseColours(Link[] stencil, int leastStride)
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
    private static List<List<Link>> Group(Link[] stencil)
    {
        List<List<Link>> groups = [];
        foreach (Link link in stencil)
        {
            if (groups.Find(group => group.Count < GroupSize && group[0].Weight == link.Weight) is { } open)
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
    private Link[]? LayOutLattice(NeighbourhoodWeight weights)
    {
        int[]? layers = weights.Origin.ReplicateColumn is { } column ? Grouping.By(weights.Sites, column).GroupOfRow : null;
        if (weights.Sites.Grid is not { } grid || FindStencil(Weights, grid.X.Steps, grid.Y.Steps) is not [_, ..] stencil
            || stencil.Length > 1000 || !IsWholeStencil(Weights, stencil, grid, layers))
        {
            return null;
        }

        int across = 0, up = 0;
        foreach (Link link in stencil)
        {
            (across, up) = (Math.Max(across, link.X), Math.Max(up, link.Y));
        }

        (int colours, int stride) = ChooseColours(stencil, grid.X.Length + across);
        int rowsPerLayer = grid.Y.Length + up;
        double positions = (double)stride * (((double)rowsPerLayer * ((layers?.Max() ?? 0) + 1)) - up), reach = (double)stride * (up + 1);
        if (positions + reach > (MostCellsPerSite * (double)grid.SiteCount) + 256)
        {
            return null;
        }

        int length = RoundUp(((long)positions / colours) + 1), margin = RoundUp(((long)reach / colours) + 1), pitch = length + margin;
        int Shift(int colour, Link link)
        {
            int target = colour + link.X + (stride * link.Y), targetColour = ((target % colours) + colours) % colours;
            return ((targetColour - colour) * pitch) + ((target - targetColour) / colours);
        }

        List<List<Link>> groups = Group(stencil);
        (Colours, CellCount, LinkWeights, CellOfSite) = (new Colour[colours], margin + (colours * pitch), new double[groups.Count], new int[grid.SiteCount]);
        for (int group = 0; group < groups.Count; group++)
        {
            LinkWeights[group] = groups[group][0].Weight;
        }

        for (int colour = 0; colour < colours; colour++)
        {
            int[] shifts = new int[GroupSize * groups.Count];
            for (int place = 0; place < shifts.Length; place++)
            {
                shifts[place] = groups[place / GroupSize].ElementAtOrDefault(place % GroupSize) is { } link ? Shift(colour, link) : CellCount;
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

    // A class, because the runtime has its collections ready compiled for classes and not for our structs.
    private sealed record Link(int X, int Y, double Weight);
}
