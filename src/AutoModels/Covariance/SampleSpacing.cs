using System.Runtime.CompilerServices;
using AutoModels.Data;
using AutoModels.Data.Search;
using AutoModels.Numerics;

namespace AutoModels.Covariance;

/// <summary>The scales of distance that a set of samples can speak for.</summary>
/// <param name="Shortest">The least distance above 0.</param>
/// <param name="Typical">The median distance from a sample to the nearest other location.</param>
/// <param name="Twins">Two samples at one location, if there are any.</param>
internal sealed record SampleSpacing(double Shortest, double Typical, double Longest, (int Sample, int Other)? Twins)
{
    /// <summary>An error if every sample is at one location.</summary>
    public static SampleSpacing Of(Locations sites, SpatialData data, Work work)
    {
        int n = sites.Count;
        double[] nearest = new double[n],
            farthest = new double[n];
        int[] twin = new int[n];
        work.For(
            "Measuring distances",
            n,
            () => new double[n],
            (sample, distances) =>
            {
                Distances.From(sites, sample, sites, 0, distances);
                (nearest[sample], farthest[sample], twin[sample]) = Survey(distances);
            }
        );
        if (farthest[0] == 0)
        {
            throw Errors.BadData(
                "TooFewSites",
                $"Every sample of {data.Name} is at one location, so there is no range to estimate. "
                    + "Check the coordinate columns."
            );
        }

        Array.Sort(nearest);
        int repeated = Enumerable.Range(0, n).FirstOrDefault(sample => twin[sample] != sample, -1);
        return new(
            nearest[0],
            Sample.Quantile(nearest, 0.5),
            farthest.Max(),
            repeated < 0 ? null : (twin[repeated], repeated)
        );
    }

    [MethodImpl(Vectors.Hot)]
    private static (double Nearest, double Farthest, int FirstHere) Survey(double[] distances)
    {
        double nearest = double.PositiveInfinity,
            farthest = 0;
        foreach (double distance in distances)
        {
            nearest = distance > 0 && distance < nearest ? distance : nearest;
            farthest = distance > farthest ? distance : farthest;
        }

        return (nearest, farthest, Array.IndexOf(distances, 0.0));
    }
}
