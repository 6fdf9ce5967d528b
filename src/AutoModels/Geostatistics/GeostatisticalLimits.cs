namespace AutoModels.Geostatistics;

/// <summary>Sizes past which a method that needs a dense matrix, or a table of bins, is refused.</summary>
internal static class GeostatisticalLimits
{
    /// <summary>A covariance matrix of this size takes 800 MB.</summary>
    public const int GlobalSamples = 10_000;

    public const int SimulatedSites = 12_000;

    public const int Bins = 1_000;

    /// <param name="wayOn">What to do instead, as a sentence.</param>
    public static void RequireGlobal(SampleSet samples, string wayOn)
    {
        if (samples.Count > GlobalSamples)
        {
            throw Errors.OverLimit(
                "TooManySites",
                $"{samples.Data.Name} has {Phrase.Count(samples.Count, "sample")}, "
                    + "and a method that uses all of them at once takes at most "
                    + $"{Phrase.Whole(GlobalSamples)}. {wayOn}"
            );
        }
    }
}
