using AutoModels.Covariance.Factors;

namespace AutoModels.Geostatistics.Samples;

/// <summary>Sizes past which a method that needs a dense matrix, or a table of bins, gives way or is refused.</summary>
internal static class GeostatisticalLimits
{
    /// <summary>A covariance matrix of this size takes 800 MB.</summary>
    public const int GlobalSamples = 10_000;

    public const int SimulatedSites = 12_000;

    public const int Bins = 1_000;

    /// <summary>A sparse factor's work grows as the cube of this.</summary>
    public const int Neighbours = 500;

    /// <summary>How many neighbours a likelihood conditions each sample on, or null if it is exact.</summary>
    /// <param name="mostExact">The most samples for which the exact one is the default.</param>
    public static int? NeighboursFor(SampleSet samples, int? asked, int mostExact = GlobalSamples) =>
        asked switch
        {
            null => samples.Count > mostExact ? EarlierNeighbours.Usual : null,
            _ when asked >= samples.Count - 1 && samples.Count <= GlobalSamples => null,
            _ => RequireNeighbours(asked.Value),
        };

    public static int RequireNeighbours(int asked) =>
        asked <= Neighbours
            ? asked
            : throw Errors.BadArgument(
                "InvalidNeighbourCount",
                $"-MaxNeighbours can be at most {Neighbours} in Vecchia's approximation, and {EarlierNeighbours.Usual} "
                    + "is usually enough."
            );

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
