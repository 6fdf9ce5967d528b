using AutoModels.Data;
using AutoModels.Data.Tables;
using AutoModels.Fitting.Validation;
using MathNet.Numerics.Distributions;

namespace AutoModels.Survey.Totals;

/// <summary>Tests of whether every site had the same chance of being surveyed.</summary>
internal static class SurveyEffort
{
    private const int SurveyedToABlock = 10,
        MostBlocks = 64;
    private const double UnevenBelow = 1e-4;

    /// <summary>
    /// Whether the share surveyed differs between blocks of the map or between replicates, or follows a term.
    /// </summary>
    public static bool IsUneven(PartialSurvey survey, string? replicateColumn)
    {
        SpatialData data = survey.Design.Data;
        int blocks = Math.Clamp(
            Math.Min(survey.Unsurveyed.Length, survey.SiteCount - survey.Unsurveyed.Length) / SurveyedToABlock,
            2,
            MostBlocks
        );
        return (data.XColumn is not null && DiffersBetween(survey, SpatialBlocks.Equal(data, blocks).Of))
            || (replicateColumn is not null && DiffersBetween(survey, Grouping.By(data, replicateColumn).GroupOfRow))
            || survey.Design.Columns.Any(term => Follows(survey, term));
    }

    // Pearson's test.
    private static bool DiffersBetween(PartialSurvey survey, int[] groupOfSite)
    {
        double rate = (double)survey.Unsurveyed.Length / survey.SiteCount;
        double[] parts =
        [
            .. survey
                .Order.GroupBy(site => groupOfSite[site])
                .Select(group =>
                    Math.Pow(group.Count(site => double.IsNaN(survey.Response[site])) - (rate * group.Count()), 2)
                    / (group.Count() * rate * (1 - rate))
                ),
        ];
        return parts.Length > 1 && 1 - ChiSquared.CDF(parts.Length - 1, parts.Sum()) < UnevenBelow;
    }

    // Pearson's test again, between the sites above and below the term's median, so that a few extreme values cannot
    // decide it.
    private static bool Follows(PartialSurvey survey, double[] term)
    {
        double[] sorted = [.. term.Where(value => !double.IsNaN(value)).Order()];
        double median = sorted[sorted.Length / 2];
        return DiffersBetween(survey, Array.ConvertAll(term, value => value > median || value == sorted[^1] ? 1 : 0));
    }
}
