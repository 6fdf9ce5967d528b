using AutoModels.Data;
using AutoModels.Data.Tables;

namespace AutoModels.Neighbourhoods;

/// <summary>The weighted sum of the responses at a site's neighbours.</summary>
internal static class Autocovariate
{
    public const string Name = "Autocovariate";

    public static SpatialData AddTo(SpatialData data, string response, NeighbourhoodWeight weights, Work work)
    {
        double[] values = weights.Matrix.Multiply(data.Numbers(response));
        List<string> warnings = [.. weights.Warnings];
        if (values.Count(double.IsNaN) is > 0 and int missing)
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

        return data.WithResults([Column.OfNumbers(Name, values)], warnings);
    }
}
