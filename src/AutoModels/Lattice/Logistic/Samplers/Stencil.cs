using AutoModels.Data.Grids;
using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice.Logistic.Samplers;

/// <summary>An offset on a lattice, and its weight in each neighbourhood.</summary>
/// <remarks>
/// A class, because the runtime has its collections ready compiled for classes and not for our structs.
/// </remarks>
internal sealed record StencilLink(int X, int Y, double[] Weights)
{
    public bool WeighsAs(StencilLink other)
    {
        bool same = true;
        for (int part = 0; part < Weights.Length; part++)
        {
            same &= Weights[part] == other.Weights[part];
        }

        return same;
    }
}

/// <summary>Recognises weights that repeat one pattern of offsets at every site of a lattice.</summary>
internal static class Stencil
{
    private const int MostLinks = 1000;

    /// <summary>
    /// The offsets from south-west to north-east, or null unless every neighbourhood follows a stencil.
    /// </summary>
    /// <param name="layers">Each site's lattice, where there are several.</param>
    public static StencilLink[]? Find(NeighbourhoodSet set, Grid grid, int[]? layers)
    {
        List<StencilLink> links = [];
        for (int part = 0; part < set.Count; part++)
        {
            SparseRows weights = set.Matrices[part];
            if (
                OffsetsOf(weights, grid.X.Steps, grid.Y.Steps) is not { Length: > 0 and <= MostLinks } own
                || !IsWhole(weights, own, grid, layers)
            )
            {
                return null;
            }

            foreach (StencilLink offset in own)
            {
                StencilLink? shared = links.Find(link => link.X == offset.X && link.Y == offset.Y);
                if (shared is null)
                {
                    shared = offset with { Weights = new double[set.Count] };
                    links.Add(shared);
                }

                shared.Weights[part] = offset.Weights[0];
            }
        }

        links.Sort((first, second) => first.Y != second.Y ? first.Y - second.Y : first.X - second.X);
        return [.. links];
    }

    /// <summary>The weight at each offset, or null if two pairs at one offset differ, or opposite offsets do.</summary>
    private static StencilLink[]? OffsetsOf(SparseRows weights, int[] x, int[] y)
    {
        int across = 0,
            up = 0;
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
                if (known != 0 && known != weights.WeightAt(entry))
                {
                    return null;
                }

                known = weights.WeightAt(entry);
            }
        }

        List<StencilLink> stencil = [];
        for (int place = 0; place < table.Length; place++)
        {
            if (table[place] != table[^(place + 1)])
            {
                return null;
            }

            if (table[place] != 0)
            {
                stencil.Add(new((place % width) - across, (place / width) - up, [table[place]]));
            }
        }

        return table[table.Length / 2] == 0 ? [.. stencil] : null;
    }

    /// <summary>Whether every pair of sites that the stencil joins is joined in the weights too.</summary>
    private static bool IsWhole(SparseRows weights, StencilLink[] stencil, Grid grid, int[]? layers)
    {
        var index = new GridIndex(grid, layers);
        long links = 0;
        for (int site = 0; site < grid.SiteCount; site++)
        {
            foreach (StencilLink offset in stencil)
            {
                links +=
                    index.Find(grid.X.Steps[site] + offset.X, grid.Y.Steps[site] + offset.Y, layers?[site] ?? 0) >= 0
                        ? 1
                        : 0;
            }
        }

        return index.FirstRepeat is null && links == weights.Neighbours.Length;
    }
}
