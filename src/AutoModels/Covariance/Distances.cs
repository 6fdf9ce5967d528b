using AutoModels.Data;
using AutoModels.Data.Search;
using AutoModels.Numerics;

namespace AutoModels.Covariance;

/// <summary>
/// Distances in bulk. Each comes from differences of coordinates, so a distant origin costs no accuracy.
/// </summary>
internal static class Distances
{
    /// <summary>Fills the span with the distances from one point to the sites first, first + 1, and so on.</summary>
    public static void From(Locations points, int point, Locations sites, int first, Span<double> distances) =>
        new RowPairs(Point.Of(points, point), sites, first).Distances(default, distances);

    /// <summary>The diagonal of the box that holds the sites.</summary>
    public static double Extent(Locations sites)
    {
        double squared = 0;
        foreach (double[] axis in sites.Axes)
        {
            (double low, double high) = Vectors.Range(axis);
            squared += (high - low) * (high - low);
        }

        return Math.Sqrt(squared);
    }

    /// <summary>
    /// A warning if every target is far from the samples, which is the mark of other units or swapped coordinates.
    /// </summary>
    /// <param name="rows">The targets that have coordinates.</param>
    public static string[] Remoteness(
        SpatialData samples,
        Locations sampleSites,
        SpatialData targets,
        Locations targetSites,
        int[] rows
    )
    {
        const double FarExtents = 5;
        double reach = FarExtents * Extent(sampleSites);
        return
            rows.Length == 0
            || reach == 0
            || Array.Exists(rows, row => targetSites.SquaredDistance(row, sampleSites, 0) <= reach * reach)
            ? []
            :
            [
                $"Every site of {targets.Name} lies far outside the samples: the first is "
                    + $"{targets.SiteName(rows[0])}, and {samples.Name} starts at {samples.SiteName(0)}. "
                    + "Check that both have the same units, projection and order of coordinates.",
            ];
    }
}
