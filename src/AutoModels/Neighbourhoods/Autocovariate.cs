using AutoModels.Data;
using AutoModels.Data.Columns;

namespace AutoModels.Neighbourhoods;

/// <summary>The weighted sum of the responses at a site's neighbours.</summary>
internal static class Autocovariate
{
    public const string Name = "Autocovariate";

    public static SpatialData AddTo(SpatialData data, string response, NeighbourhoodWeight weights, Work work)
    {
        double[][] sums = weights.Set.Autocovariates(data.Numbers(response));
        List<string> warnings = [.. weights.Warnings];
        int missing = Enumerable
            .Range(0, data.SiteCount)
            .Count(site => Array.Exists(sums, part => double.IsNaN(part[site])));
        if (missing > 0)
        {
            warnings.Add(
                $"The autocovariate is missing at {Phrase.Count(missing, "site")}, "
                    + $"where a neighbour's '{response}' is missing. "
                    + "To fit a partly surveyed grid, use Invoke-GibbsMple."
            );
        }

        if (WeightSymmetry.Of(weights, work) is { IsSymmetric: false } symmetry)
        {
            warnings.Add(
                $"The weights are not symmetric, so this autocovariate is for audits only. {symmetry.Explanation}"
            );
        }

        return data.WithResults(
            [.. weights.Set.Names.Zip(sums, (name, values) => Column.OfNumbers(name, values))],
            warnings
        );
    }
}
