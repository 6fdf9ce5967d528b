using AutoModels.Data;
using AutoModels.Data.Search;
using AutoModels.Data.Tables;
using AutoModels.Fitting.Validation;
using AutoModels.Numerics;
using MathNet.Numerics.Distributions;

namespace AutoModels.Survey.Totals;

/// <summary>The ways in which a survey is seen not to be a simple random sample of its sites.</summary>
/// <param name="IsUneven">
/// The share surveyed differs between blocks of the map or replicates, or follows a term.
/// </param>
/// <param name="IsClustered">Surveyed sites are neighbours of each other too often, as on transects.</param>
internal sealed record SurveyLayout(bool IsUneven, bool IsClustered)
{
    private const int SurveyedToABlock = 10;
    private const int MostBlocks = 64;
    private const double UnevenBelow = 1e-4;

    // On a lattice these reach along the rows, along the diagonals, and to stations two cells apart.
    private static readonly int[] NeighbourCounts = [4, 8, 24];

    public bool IsRandom => !IsUneven && !IsClustered;

    public static SurveyLayout Of(PartialSurvey survey, string? replicateColumn, Work work) =>
        new(
            HasUnevenEffort(survey, replicateColumn),
            survey.Design.Data.XColumn is not null && HasClusters(survey, work)
        );

    private static bool HasUnevenEffort(PartialSurvey survey, string? replicateColumn)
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

    private static bool HasClusters(PartialSurvey survey, Work work)
    {
        // In the map's order, so that ties between equally near sites do not depend on the order of the file.
        Locations sites = Locations.Of(survey.Design.Data).Take(survey.Order);
        bool[] surveyed = Array.ConvertAll(survey.Order, site => !double.IsNaN(survey.Response[site]));
        int most = Math.Min(NeighbourCounts[^1] + 1, sites.Count);
        var tree = new LocationTree(sites, work);
        int[][] nearest = new int[sites.Count][];
        work.For(
            "Finding neighbours",
            sites.Count,
            () => new double[most],
            (site, squared) =>
            {
                int[] found = new int[most];
                tree.NearestBefore(sites, site, int.MaxValue, found, squared);
                nearest[site] = Array.FindAll(found, other => other != site);
            }
        );
        return NeighbourCounts.Any(count => 4 * count < sites.Count && HasTooManyJoins(surveyed, nearest, count));
    }

    // The join count of surveyed sites, against a gamma curve with about its mean and variance under random sampling.
    private static bool HasTooManyJoins(bool[] surveyed, int[][] nearest, int count)
    {
        int joins = 0;
        double[] chosenBy = new double[surveyed.Length];
        for (int site = 0; site < surveyed.Length; site++)
        {
            foreach (int other in nearest[site].AsSpan(0, count))
            {
                chosenBy[other]++;
                joins += surveyed[site] && surveyed[other] ? 1 : 0;
            }
        }

        double sites = surveyed.Length;
        double size = surveyed.Count(isSurveyed => isSurveyed);
        double share = size / sites;
        double mean = count * size * (size - 1) / (sites - 1);
        double fromPairs = 2 * sites * count * Math.Pow(share * (1 - share), 2);
        double fromHubs = sites * Sample.Variance(chosenBy) * Math.Pow(share, 3) * (1 - share);
        double rate = mean / (fromPairs + fromHubs);
        return joins > mean + 1 && 1 - Gamma.CDF(mean * rate, rate, joins - 1) < UnevenBelow;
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
