using AutoModels.Lattice.Conditionals;
using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice.Counts;

/// <summary>What an auto-Poisson fit says about its constraint.</summary>
internal static class CompetitionDoubts
{
    private const string WayOn = "For counts that cluster, use Invoke-SpatialGlmmFit.";

    public static string Condition(NeighbourhoodSet weights) =>
        weights.Count > 1
            ? "for every pair, the Autocovariates times their weights must add up to 0 or less (competition only)"
        : Array.Exists(weights.Links.Weights, weight => weight < 0)
            ? "Autocovariate times each weight must be 0 or less (competition only)"
        : "Autocovariate must be 0 or less (competition only)";

    public static IEnumerable<string> Of(ConditionalRegression regression, NeighbourhoodSet weights, bool holds)
    {
        if (regression.Unconstrained is { } wanted)
        {
            string free = Phrase.List(
                weights.Names.Zip(wanted, (name, value) => $"{name} would be {Phrase.Number(value, 3)}")
            );
            string outcome =
                regression.Face.Directions.Length == 0
                    ? "So Autocovariate is 0, and this is the plain Poisson GLM, whose standard errors"
                    : "So the pairs that are alike are held at no dependence, and the standard errors";
            yield return $"The constraint binds. Neighbouring counts are alike (unconstrained, {free}), "
                + $"but an auto-Poisson model can describe only competition. {outcome} "
                + $"ignore the clustering and are likely to be too small. {WayOn}";
        }
        else if (!holds)
        {
            yield return "This unconstrained fit is not a valid model: with neighbours that raise each other's counts, "
                + $"the counts grow without limit. It has no standard errors. {WayOn}";
        }
    }
}
