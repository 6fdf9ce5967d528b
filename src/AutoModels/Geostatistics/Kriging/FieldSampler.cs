using AutoModels.Covariance;
using AutoModels.Data.Search;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Geostatistics.Kriging;

/// <summary>
/// Exact draws of a field and its noise, through the Cholesky factor of the sites' covariance. Threads may share it.
/// </summary>
internal sealed class FieldSampler
{
    // A smooth field on a fine grid has a covariance that is singular to rounding. Noise of 1e-5 standard deviations
    // mends that.
    private const double LeastNugget = 1e-10;
    private readonly int[] nodeOfSite;

    public FieldSampler(Locations sites, FieldCovariance covariance, Work work)
    {
        if (sites.Count > GeostatisticalLimits.SimulatedSites)
        {
            throw Errors.OverLimit(
                "TooManySites",
                $"A field can be drawn at up to {Phrase.Whole(GeostatisticalLimits.SimulatedSites)} sites, "
                    + "with the samples that it is conditional on, "
                    + $"and this needs {Phrase.Whole(sites.Count)}. "
                    + "Use a coarser grid. For predictions and variances alone, Invoke-Kriging takes any number "
                    + "of targets, and with -MaxNeighbours any number of samples."
            );
        }

        // Without a nugget, sites at one location have one value, and so share a row of the matrix.
        Dictionary<(double, double, double, int), int> nodes = [];
        List<int> firsts = [];
        nodeOfSite = new int[sites.Count];
        for (int site = 0; site < sites.Count; site++)
        {
            (double, double, double, int) key = (
                sites.Axes[0][site],
                sites.Axes[1][site],
                sites.Axes[^1][site],
                covariance.Nugget > 0 ? site : 0
            );
            if (nodes.TryAdd(key, firsts.Count))
            {
                firsts.Add(site);
            }

            nodeOfSite[site] = nodes[key];
        }

        Size = firsts.Count;
        Factor = new double[Size * Size];
        Locations places = sites.Take([.. firsts]);
        covariance.Correlation.Fill(
            places,
            covariance.Range,
            covariance.PartialSill,
            Math.Max(covariance.Nugget, LeastNugget * covariance.Sill),
            Factor,
            work
        );
        if (Cholesky.Factor(Factor, Size, work) >= 0)
        {
            throw Errors.NoResult(
                "SingularCovariance",
                $"The covariance ({covariance.Correlation}) is too nearly singular at these sites to draw from. "
                    + "Give the variogram a small nugget, or shorten the range."
            );
        }
    }

    public int Size { get; }

    public double[] Factor { get; }

    /// <summary>One value a site.</summary>
    /// <param name="given">The whitened values of the first sites, which the rest are then conditional on.</param>
    public double[] Draw(RandomSource random, ReadOnlySpan<double> given = default)
    {
        double[] values = new double[Size];
        given.CopyTo(values);
        for (int node = given.Length; node < Size; node++)
        {
            values[node] = random.NextNormal();
        }

        Cholesky.MultiplyLower(Factor, Size, values);
        return Vectors.Gather(values, nodeOfSite);
    }
}
