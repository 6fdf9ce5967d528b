using AutoModels.Data;
using AutoModels.Data.Search;

namespace AutoModels.Density.Points;

/// <summary>What is said of points that are not independent.</summary>
internal static class PointDoubts
{
    public const string ClusteredPosterior =
        "The points are clustered beyond what the formula explains, and the posterior takes them for independent, "
        + "so its limits are too narrow. -Method MaximumLikelihood allows for clustering in its errors.";

    public const string ClusteredBootstrap =
        "The points are clustered, and the bootstrap draws independent ones, so its errors are too small. "
        + "Quote those of the fit itself, which allow for clustering.";

    public const string AsIndependent = "taking clustered points for independent";

    public const string RankOtherwise =
        "AIC favours needless terms here, so choose them by their limits or by Invoke-CrossValidation.";

    public static string[] Duplicates(SpatialData points)
    {
        int[] firsts = SharedLocations.FirstOf(points, [.. Enumerable.Range(0, points.SiteCount)]);
        int[] repeats = [.. Enumerable.Range(0, firsts.Length).Where(row => firsts[row] != row)];
        return repeats.Length == 0
            ? []
            :
            [
                $"{Phrase.Whole(repeats.Length)} of the {Phrase.Count(points.SiteCount, "point")} "
                    + $"{(repeats.Length == 1 ? "is" : "are")} at the location of an earlier one. The first is on "
                    + $"{points.Where(repeats[0])}, which repeats {points.Where(firsts[repeats[0]])}. "
                    + "Each is counted, so duplicated records make the density too high. If that is what they are, "
                    + $"pipe the rows through Sort-Object {points.XColumn}, {points.YColumn} -Unique.",
            ];
    }
}
