using AutoModels.Formulas;

namespace AutoModels.Lattice.Problems;

/// <summary>What a lattice fit says about the sites that it left out.</summary>
internal static class FittedSiteDoubts
{
    public static AutoModelsException MissingResponse(Design design, double[] response, int unknown) =>
        Errors.BadData(
            "MissingResponse",
            $"The response '{design.Formula.RequireResponse().Label()}' is missing at {Phrase.Count(unknown, "site")}, "
                + $"first on {design.Data.Where(Array.IndexOf(response, double.NaN))}. "
                + "Unsurveyed is not absent. For presence data, "
                + "Invoke-AutoLogisticFit -Method MaximumLikelihood or Bayes fills such sites in, as Invoke-GibbsMple "
                + "does; or add "
                + "-DropMissing to fit only the sites whose own and neighbours' responses are all known."
        );

    /// <summary>The warnings, or an error if too few sites are left for the coefficients.</summary>
    public static List<string> Of(FittedSites chosen, Design design, int coefficients)
    {
        int count = chosen.Sites.Length;
        if (count < (chosen.DropsMissing ? Math.Max(10, 3 * coefficients) : coefficients + 1))
        {
            string which = chosen.DropsMissing
                ? "known responses for themselves and all their neighbours"
                : "a response and all covariates";
            string advice = chosen.DropsMissing
                ? "Use a smaller neighbourhood or, for one map of presences, Invoke-AutoLogisticFit "
                    + "-Method MaximumLikelihood without -DropMissing, or Invoke-GibbsMple."
                : "Use fewer terms.";
            throw Errors.BadData(
                "TooFewSites",
                $"Only {Phrase.Count(count, "site has", "sites have")} {which}, "
                    + $"which is too few for {coefficients} coefficients. {advice}"
            );
        }

        List<string> warnings = [];
        if (chosen.DropsMissing)
        {
            warnings.Add(
                $"-DropMissing fitted {Phrase.Whole(count)} of {Phrase.Count(design.Data.SiteCount, "site")}: "
                    + "those whose own and neighbours' responses are all known."
            );
        }

        if (chosen.Incomplete is [int first, ..])
        {
            warnings.Add(
                $"{Phrase.Count(chosen.Incomplete.Count, "site has", "sites have")} a "
                    + $"missing covariate ({design.DescribeGap(first)}). "
                    + "Such a site is still a neighbour, but its own response is not fitted."
            );
        }

        return warnings;
    }
}
