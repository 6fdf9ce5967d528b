using AutoModels.Formulas;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Problems;

/// <summary>Which sites' conditional distributions enter a lattice fit.</summary>
/// <param name="Incomplete">The sites that would enter, but lack a covariate.</param>
/// <param name="DropsMissing">Whether sites were left out because a neighbour's response is missing.</param>
internal sealed record FittedSites(int[] Sites, List<int> Incomplete, bool DropsMissing)
{
    public static FittedSites Choose(Design design, double[] response, NeighbourhoodSet weights, LatticeOptions options)
    {
        MissingResponses policy = options.Missing;
        bool[]? isGiven = options.IsGiven;
        int unknown = Vectors.CountMissing(response);
        if (unknown > 0 && policy == MissingResponses.Refuse)
        {
            throw FittedSiteDoubts.MissingResponse(design, response, unknown);
        }

        bool dropping = unknown > 0 && policy == MissingResponses.Drop;
        int[] sites = LargeArray.Uninitialised<int>(response.Length - unknown);
        int count = 0;
        List<int> incomplete = [];
        for (int site = 0; site < response.Length; site++)
        {
            if (
                double.IsNaN(response[site])
                || isGiven?[site] == true
                || (dropping && double.IsNaN(weights.Links.WeightedSum(site, response)))
            )
            {
                continue;
            }

            if (design.IsComplete(site))
            {
                sites[count++] = site;
            }
            else
            {
                incomplete.Add(site);
            }
        }

        return new(count == sites.Length ? sites : sites[..count], incomplete, dropping);
    }
}
