using AutoModels.Neighbourhoods;

namespace AutoModels.Fitting.Diagnostics.Moran;

/// <summary>The weights of a correlogram.</summary>
internal static class LaggedWeights
{
    /// <summary>
    /// Lag 1 has the weights themselves. At lag k, each pair that is k steps apart and no fewer has weight 1, or 1 over
    /// the site's number of such pairs under weighted means.
    /// </summary>
    /// <param name="sites">
    /// The rows that are tested, to which the result is cut down. Steps may pass through the others.
    /// </param>
    public static SparseRows At(NeighbourhoodWeight weights, int lag, int[] sites, Work work)
    {
        SparseRows matrix = weights.Matrix;
        int[] place = new int[matrix.SiteCount],
            seenFrom = new int[matrix.SiteCount];
        Array.Fill(place, -1);
        Array.Fill(seenFrom, -1);
        foreach ((int index, int site) in sites.Index())
        {
            place[site] = index;
        }

        long links = 0;
        IEnumerable<(int Neighbour, double Weight)> Ring(int site)
        {
            seenFrom[site] = site;
            List<int> ring = [site];
            for (int step = 0; step < lag && ring.Count > 0; step++)
            {
                List<int> next = [];
                foreach (int inner in ring)
                {
                    foreach (int outer in matrix.NeighboursOf(inner))
                    {
                        if (seenFrom[outer] != site)
                        {
                            seenFrom[outer] = site;
                            next.Add(outer);
                        }
                    }
                }

                ring = next;
            }

            links += ring.Count;
            NeighbourhoodWeight.CheckSize(links);
            return ring.Select(other => (other, weights.Scheme == WeightingScheme.Sum ? 1 : 1.0 / ring.Count));
        }

        return lag == 1 && sites.Length == matrix.SiteCount ? matrix : SparseRows.Of(sites.Length, index =>
            {
                work.Report("Finding neighbours", index, sites.Length);
                return (lag == 1 ? matrix.EntriesOf(sites[index]) : Ring(sites[index]))
                    .Where(entry => place[entry.Neighbour] >= 0)
                    .Select(entry => (place[entry.Neighbour], entry.Weight));
            });
    }
}
