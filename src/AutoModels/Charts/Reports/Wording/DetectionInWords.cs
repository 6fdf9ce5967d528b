using AutoModels.Charts.Findings;
using AutoModels.Charts.Findings.Effects;
using AutoModels.Fitting;
using AutoModels.Formulas;

namespace AutoModels.Charts.Reports.Wording;

/// <summary>How likely an animal or a species was to be found, and what that depended on.</summary>
internal static class DetectionInWords
{
    private const double Confidence = 0.95;

    public static IEnumerable<string> Of(FitFindings findings) =>
        findings.Detection is { } visits ? [OnVisits(visits), .. EffectsInWords.Of(visits)] : AtTraps(findings.Fit);

    private static string OnVisits(EffectSet visits)
    {
        Coefficient chance = visits.Site.Mean();
        string interval = chance is { Lower: double lower, Upper: double upper }
            ? $" (95% interval {Figure.Percent(lower)} to {Figure.Percent(upper)})"
            : "";
        double needed = Math.Max(1, Math.Ceiling(Math.Log(1 - Confidence) / Math.Log(1 - chance.Estimate)));
        string effort = needed is > 0 and < 1000
            ? $", so it takes {Phrase.Count((long)needed, "visit")} to be 95% sure of finding it"
            : "";
        return $"Where the species is present, an average visit finds it {Figure.Percent(chance.Estimate)} "
            + $"of the time{interval}{effort}.";
    }

    private static IEnumerable<string> AtTraps(SpatialFit fit)
    {
        string measure = fit.Parameters.Any(row => row.Term.Split(':')[0] == "G0") ? "odds" : "rate";
        List<string> others = [];
        foreach (Coefficient row in fit.DetectionCoefficients.Where(row => row.Term != Design.Intercept))
        {
            if (PlaceOfRecapture(row.Term) is not { } where)
            {
                others.AddRange(row.ClearSign() == 0 ? [] : [row.Term]);
                continue;
            }

            yield return row.ClearSign() == 0
                ? $"There is no clear sign that being caught changes an animal's chance of being caught again{where}."
                : $"Being caught multiplies an animal's {measure} of being caught again{where} by "
                    + $"{Figure.WithInterval(row.Mapped(Math.Exp))}, and the density allows for that.";
        }

        string[] varying = [.. CovariatesOf(fit.DetectionFormula, others)];
        if (varying.Length > 0)
        {
            yield return $"The chance of detection clearly differs with {Phrase.List(varying)}.";
        }

        IEnumerable<string> clear = fit.SigmaCoefficients.Where(row => row.ClearSign() != 0).Select(row => row.Term);
        if (CovariatesOf(fit.SigmaFormula, clear).ToArray() is [_, ..] ranging)
        {
            yield return $"How far animals range clearly differs with {Phrase.List(ranging)}.";
        }
    }

    // A factor's coefficients are named by its column and then a level, as sexM is. One column's name may begin
    // another's, so a coefficient belongs to the longest that it starts with.
    private static IEnumerable<string> CovariatesOf(string? formula, IEnumerable<string> coefficients)
    {
        Expression[] parts = formula is null ? [] : [.. Formula.Parse(formula).Terms.SelectMany(term => term.Parts)];
        Expression? PartOf(string name) =>
            parts
                .Where(part => name.StartsWith(part.Label(), StringComparison.Ordinal))
                .MaxBy(part => part.Label().Length);
        return coefficients
            .SelectMany(name => name.Split(':'))
            .SelectMany(name => PartOf(name)?.Columns() ?? [])
            .Where(column => PlaceOfRecapture(column) is null)
            .Distinct();
    }

    // Null unless the term is one of an animal's response to being caught.
    private static string? PlaceOfRecapture(string term) =>
        term switch
        {
            "b" or "caughtBefore" => "",
            "bk" or "caughtHere" => " at the same trap",
            _ => null,
        };
}
