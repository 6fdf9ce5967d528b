using System.Runtime.CompilerServices;
using AutoModels.Data.Joining;
using AutoModels.Numerics;

namespace AutoModels.Data.Grids;

/// <summary>
/// Finds the site in a lattice cell. Memory follows the number of sites, not the rectangle round them.
/// </summary>
internal sealed class GridIndex
{
    private readonly int width,
        height;
    private readonly int[]? dense;
    private readonly Dictionary<(int Layer, int X, int Y), int>? sparse;

    /// <param name="layers">Each site's replicate, from 0. Sites in different layers may share a cell.</param>
    public GridIndex(Grid grid, int[]? layers = null)
    {
        (width, height) = (grid.X.Length, grid.Y.Length);
        double cells = (double)width * height * (layers is { Length: > 0 } ? layers.Max() + 1 : 1);
        if (cells <= (8.0 * grid.SiteCount) + 4096)
        {
            dense = LargeArray.Uninitialised<int>((int)cells);
            Array.Fill(dense, -1);
        }
        else
        {
            sparse = new(grid.SiteCount);
        }

        for (int site = 0; site < grid.SiteCount; site++)
        {
            int x = grid.X.Steps[site],
                y = grid.Y.Steps[site],
                layer = layers?[site] ?? 0;
            if (Find(x, y, layer) is >= 0 and int earlier)
            {
                FirstRepeat ??= (earlier, site);
            }
            else if (dense is not null)
            {
                dense[(((layer * height) + y) * width) + x] = site;
            }
            else
            {
                sparse![(layer, x, y)] = site;
            }
        }
    }

    /// <summary>The first two rows that share a cell.</summary>
    public (int Earlier, int Later)? FirstRepeat { get; }

    /// <summary>An index of the table's lattice, or an error if two rows share a cell.</summary>
    public static GridIndex OfDistinctSites(SpatialData data, int[]? layers = null, string wayOn = "")
    {
        var index = new GridIndex(data.RequireGrid(), layers);
        return index.FirstRepeat is not var (earlier, later)
            ? index
            : throw RepeatedSite.Error(data, earlier, later, wayOn);
    }

    /// <summary>The row of the site in a cell, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int x, int y, int layer = 0) =>
        (uint)x >= (uint)width || (uint)y >= (uint)height ? -1
        : dense is not null ? dense[(((layer * height) + y) * width) + x]
        : sparse!.GetValueOrDefault((layer, x, y), -1);
}
