using AutoModels.Data.Grids;
using AutoModels.Fitting;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Survey.Imputation;

/// <summary>Warnings for thin surveys and biased methods. The study in docs/surveys.md shows how they fare.</summary>
internal static class SurveyDoubts
{
    private const int FewestOfEachKind = 20;
    private const double FewestTellingPairs = 80;

    // The share of sites that have a site next to them, which is near 1 even in a region with a ragged edge.
    private const double LeastUnbroken = 0.75;

    public static List<string> Of(PartialSurvey survey, NeighbourhoodSet weights, SurveyMethod method)
    {
        string dependence = Phrase.Quoted(weights.Names);
        List<string> doubts = [];
        int surveyed = survey.SiteCount - survey.Unsurveyed.Length,
            rarer = Math.Min(survey.Presences, surveyed - survey.Presences);
        if (rarer < FewestOfEachKind)
        {
            doubts.Add(
                $"The survey found only {Phrase.Count(rarer, rarer == survey.Presences ? "presence" : "absence")}. "
                    + $"With fewer than {FewestOfEachKind}, the estimates are biased and their intervals are rough."
            );
        }

        // Surveyed neighbours carry most of what is known about η, and a pair tells less the rarer one outcome is.
        double pairs = TouchingPairs(survey, weights.Links),
            share = (double)rarer / surveyed;
        if (pairs * 4 * share * (1 - share) < FewestTellingPairs)
        {
            doubts.Add(
                $"Few surveyed sites are neighbours ({Phrase.Count((long)pairs, "pair")}), "
                    + $"so {dependence} {(weights.Count == 1 ? "is" : "are")} unreliable, "
                    + "and the other coefficients with it. The map and total suffer less. Use a wider neighbourhood, "
                    + "or survey more sites side by side."
            );
        }

        if (method != SurveyMethod.Gibbs && FillsMuch(survey.Response))
        {
            doubts.Add(
                $"{method} {(method == SurveyMethod.SinglePass ? "understates" : "overstates")} "
                    + $"{dependence}, "
                    + "and its coefficients' intervals often miss the truth. Use it for the map and total, "
                    + "and Invoke-AutoLogisticFit -Method MaximumLikelihood for the coefficients."
            );
        }

        return doubts;
    }

    /// <summary>A warning for the Gibbs method's bootstrap. The other methods have theirs on the fit.</summary>
    public static string[] OfBootstrap(double[] response, SurveyMethod method) =>
        method == SurveyMethod.Gibbs && FillsMuch(response)
            ?
            [
                "The 95% limits of the coefficients are too narrow when the Gibbs method fills in unsurveyed sites: in "
                    + "simulated surveys they held the truth 86 to 94% of the time. The total's limits are sound. "
                    + "For the coefficients, use Invoke-AutoLogisticFit -Method MaximumLikelihood.",
            ]
            : [];

    /// <summary>
    /// A warning if a lattice with no missing response is so full of gaps that it may hold only the surveyed sites.
    /// </summary>
    public static string[] OfCensus(SpatialFit fit)
    {
        if (fit.Weights is { Origin.Template: null } || fit.Data.Grid is not { } grid)
        {
            return [];
        }

        // Diagonals count too, because a hexagonal lattice fills every other cell.
        var index = new GridIndex(grid);
        double Unbroken(int east, int north) =>
            grid
                .X.Steps.Zip(grid.Y.Steps, (x, y) => (X: x + east, Y: y + north))
                .Where(cell => cell.X < grid.X.Length && cell.Y < grid.Y.Length)
                .Select(cell => index.Find(cell.X, cell.Y) >= 0 ? 1.0 : 0)
                .DefaultIfEmpty()
                .Average();
        return Math.Max(Unbroken(1, 1), Math.Max(Unbroken(1, 0), Unbroken(0, 1))) >= LeastUnbroken
            ? []
            :
            [
                $"Every row of {fit.Data.Name} was surveyed, but its grid is full of gaps. "
                    + "A square with no row is outside the study area, and is neither filled in nor counted. "
                    + "If the gaps were not surveyed, give each a row with its covariates and an empty response.",
            ];
    }

    private static bool FillsMuch(double[] response) => Vectors.CountMissing(response) > response.Length / 20;

    private static double TouchingPairs(PartialSurvey survey, SparseRows weights)
    {
        double links = 0;
        foreach (int site in survey.Fitted)
        {
            foreach (int neighbour in weights.NeighboursOf(site))
            {
                links += double.IsNaN(survey.Response[neighbour]) ? 0 : 1;
            }
        }

        return links / 2;
    }
}
