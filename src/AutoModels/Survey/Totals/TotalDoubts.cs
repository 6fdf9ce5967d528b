using AutoModels.Data;

namespace AutoModels.Survey.Totals;

/// <summary>The warnings of a total.</summary>
internal static class TotalDoubts
{
    public const string NotConverged = "The fit did not converge, so its total is doubtful. See the fit's Warnings.";

    public const string Overdispersed =
        "The counts vary more than the Poisson count model allows, so the interval for the abundance is too narrow. "
        + "Fit the count model with Invoke-GlmFit -Family NegativeBinomial.";

    private const int FewestCounts = 10;
    private const int FewestReplicates = 50;

    public static AutoModelsException OfSeasons(string time) =>
        Errors.NotForThisModel(
            $"This fit has a map for each '{time}', so one total would count a site once for every season. "
                + "Use Select-SpatialData -Where to keep one season, and fit that as a single map. "
                + "For the seasons to come, use Get-ModelPrediction -Ahead with -Total."
        );

    /// <param name="isSpatial">Whether the model lets neighbouring sites be alike.</param>
    public static IEnumerable<string> OfLayout(SurveyLayout layout, bool isSpatial)
    {
        if (layout.IsUneven)
        {
            yield return "The surveyed sites are not spread like a random sample, "
                + "so the total and its error rest on the model being right for the parts that were missed.";
        }
        else if (layout.IsClustered && !isSpatial)
        {
            yield return "The surveyed sites lie side by side, as on transects or in clusters, so they say less than a "
                + "random sample would. This model takes them for independent, and its interval is too narrow if "
                + "neighbours are alike. Use Invoke-GibbsMple, whose maps have patches as real ones do.";
        }
    }

    public static IEnumerable<string> OfTrials(int asked, int good)
    {
        if (good < asked)
        {
            yield return $"{Phrase.Whole(asked - good)} of {Phrase.Count(asked, "rehearsed survey")} "
                + "could not be fitted. They are not in the error, "
                + "which may therefore be too small.";
        }

        if (good < FewestReplicates)
        {
            yield return $"An error from {Phrase.Count(good, "rehearsed survey")} is rough. "
                + $"Use -Count {FewestReplicates} or more.";
        }
    }

    public static IEnumerable<string> OfFewCounts(int counts, double[] known) =>
        counts < FewestCounts && counts < known.Count(value => value != 0)
            ?
            [
                $"The mean count rests on only {Phrase.Count(counts, "site")}, "
                    + "so the interval for the abundance is rough.",
            ]
            : [];

    /// <summary>Counts that the two models read in different ways.</summary>
    public static IEnumerable<string> OfCounts(SpatialData sites, string name, double[] values, double[] known)
    {
        int[] Where(Func<int, bool> test) => [.. Enumerable.Range(0, known.Length).Where(test)];
        if (Where(site => double.IsNaN(known[site]) && values[site] > 0) is [int first, ..] unread)
        {
            yield return $"'{name}' is above 0 at {Phrase.Count(unread.Length, "site")} "
                + "where the model of presence has no record of the species, "
                + $"the first on {sites.Where(first)}. Such a site is estimated, and its count serves only "
                + "the count model. Record the presence, or leave the count missing.";
        }

        if (Where(site => known[site] == 1 && values[site] == 0) is [int earliest, ..] empty)
        {
            yield return $"'{name}' is 0 at {Phrase.Count(empty.Length, "occupied site")}, the first on "
                + $"{sites.Where(earliest)}. The count model gives every other occupied site at least 1, "
                + $"so the total may be too high. Model presence as I({name} > 0), or leave those counts missing.";
        }
    }
}
