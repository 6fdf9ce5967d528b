using AutoModels.Fitting;
using AutoModels.Lattice.Logistic.Ridges;

namespace AutoModels.Lattice.Logistic.Hidden;

/// <summary>What a fit says when hidden sites leave the data short of an answer.</summary>
internal static class HiddenDoubts
{
    // The width of η's interval times a site's total weight: the doubt in the log odds of a site whose neighbours are
    // all occupied.
    private const double WidestPull = 5;
    private const double MostLopsided = 2.5;

    public static Detail[] Unsurveyed(BinaryTerms terms) =>
        Detail.Optional(
            "Unsurveyed",
            terms.Unsurveyed.Length > 0 ? $"{Phrase.Count(terms.Unsurveyed.Length, "site")}, treated as unknowns" : null
        );

    public static AutoModelsException TooStrong() =>
        Errors.NoResult(
            "DependenceTooStrong",
            "Dependence is too strong for the perfect sampler to draw the thousands of maps that this likelihood "
                + "needs. Add -Sampler Gibbs for an approximate result."
        );

    /// <summary>Why even the model with independent sites has no finite estimate.</summary>
    public static string NoMaximum(IndependentLikelihood independent, double[] working)
    {
        double[] occupied = independent.Probabilities(working);
        string reason =
            independent.Evidence.Visits is not null
            && Array.TrueForAll(independent.Sites, site => occupied[site] > 0.99)
                ? "the visits cannot tell an absence from a miss, and the likelihood is greatest with every site "
                    + "occupied. That happens when the species is seldom seen twice at a site. Make more visits"
            : independent.Evidence.Visits is not null
                ? "occupancy goes to 0 or 1 at some sites, because a term separates those where the species was seen "
                    + "from the rest, or because too few visits were repeated to tell an absence from a miss. "
                    + "Use fewer terms"
            : "a term separates presences from absences, so the likelihood has no maximum. Use fewer terms";
        return $"The fit did not converge: {reason}, or try -Method Bayes. Do not use these estimates.";
    }

    /// <summary>A warning if the data say little about an η, or else none.</summary>
    public static string[] Of(Ridge ridge, Coefficient row)
    {
        if (IsSettled(ridge, row))
        {
            return [];
        }

        string least = Phrase.Number(ridge.Nodes[0].Point[ridge.Term], 2);
        string most = Phrase.Number(ridge.Nodes[^1].Point[ridge.Term], 2);
        string from = row.Lower is double lower ? Phrase.Number(lower, 2) : $"below {least}";
        string to = row.Upper is double upper ? Phrase.Number(upper, 2) : $"above {most}";
        string open = row is { Lower: not null, Upper: not null }
            ? ""
            : " Stronger dependence could not be simulated, so the other terms' limits cover only that range.";
        return
        [
            $"The data say too little about '{row.Term}' to quote one value: its 95% profile limits run from {from} "
                + $"to {to}.{open} Report the limits. The map and the total depend much less on it. "
                + "Surveying more sites that are neighbours would narrow them.",
        ];
    }

    private static bool IsSettled(Ridge ridge, Coefficient row)
    {
        if (row is not { StandardError: not null, Lower: double lower, Upper: double upper })
        {
            return false;
        }

        double below = row.Estimate - lower;
        double above = upper - row.Estimate;
        return (upper - lower) * ridge.TotalWeight < WidestPull
            && Math.Max(below, above) < MostLopsided * Math.Min(below, above);
    }
}
