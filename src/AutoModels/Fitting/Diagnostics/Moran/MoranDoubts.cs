using AutoModels.Data;
using AutoModels.Data.Search;
using AutoModels.Neighbourhoods;

namespace AutoModels.Fitting.Diagnostics.Moran;

/// <summary>The warnings of a test of autocorrelation.</summary>
internal static class MoranDoubts
{
    /// <param name="tested">The rows that have a value.</param>
    public static IEnumerable<string> OfSites(NeighbourhoodWeight weights, double[] values, int[] tested)
    {
        SpatialData sites = weights.Sites;
        if (tested.Length < values.Length)
        {
            yield return $"{Phrase.Count(values.Length - tested.Length, "site has", "sites have")} no value, "
                + $"the first on {sites.Where(Array.IndexOf(values, double.NaN))}. The test leaves them out.";
        }

        int[] firsts = SharedLocations.FirstOf(sites, tested, weights.Origin.ReplicateColumn);
        int[] repeats = [.. tested.Where((row, at) => firsts[at] != row)];
        if (repeats.Length > 0)
        {
            yield return $"{Phrase.Count(repeats.Length, "row shares", "rows share")} a location with an earlier one, "
                + $"the first on {sites.Where(repeats[0])}. Repeats at one location tend to be alike, which this test "
                + "takes for spatial pattern, so its p-value may be far too small. Test one value for each location, "
                + "such as the mean, or test each visit apart after Group-SpatialData.";
        }
    }

    public static string EmptyLags(IEnumerable<int> lags) =>
        $"No pair of sites is at lag {Phrase.List(lags.Select(lag => $"{lag}"))}, so the correlogram has no row there.";

    public static string FailedRefits(int failed, int all) =>
        $"{Phrase.Whole(failed)} of {Phrase.Count(all, "simulated map")} could not be refitted, "
        + "and are not in the null distribution.";
}
