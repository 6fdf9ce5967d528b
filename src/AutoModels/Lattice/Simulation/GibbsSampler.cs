using System.Runtime.CompilerServices;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Simulation;

/// <summary>Redraws chosen sites from their conditional distributions, and holds the others as they are.</summary>
internal sealed class GibbsSampler(NeighbourhoodSet weights, SiteDistribution distribution, int[] sites)
{
    /// <summary>Visits each chosen site once. Site n's predictor is field[n] + Σ η W map.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Sweep(double[] map, double[] field, double[] dependence, RandomSource random)
    {
        foreach (int site in sites)
        {
            map[site] = distribution.Draw(field[site] + weights.Pull(site, dependence, map), site, random);
        }
    }
}
