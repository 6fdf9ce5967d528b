using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Neighbourhoods;

namespace AutoModels.Charts.Reports;

/// <summary>
/// What a fit found, for a reader who is no statistician. It claims a direction only where a 95% interval excludes
/// zero.
/// </summary>
internal static class ResultInWords
{
    /// <summary>The parameters that answer a study's own question, each as a sentence about its estimate.</summary>
    private static readonly (string Term, Func<string, SpatialFit, string> Say)[] Answers =
    [
        (ParameterName.OccupiedSites, (value, fit) =>
            $"An estimated {value} of the {Phrase.Count(fit.Data.SiteCount, "site")} are occupied"
        ),
        (ParameterName.RealisedN, (value, fit) =>
            "The population of the mapped "
            + $"region{(fit.Parameters.Any(IsOfOneSession) ? ", averaged over the sessions," : "")} "
            + $"is estimated at {value}"
        ),
        (ParameterName.ExpectedN, (value, _) => $"The number expected in the mapped region is {value}"),
        (ParameterName.RelativeRisk, (value, _) =>
            $"The risk of the exposed is estimated at {value} times that of the unexposed"
        ),
    ];

    public static string Of(SpatialFit fit)
    {
        if (!fit.IsValid)
        {
            return "This is not a valid model: no distribution of maps agrees with it, "
                + "so no conclusion can be drawn from its estimates. "
                + "They are shown only for comparison with a valid fit.";
        }

        if (!fit.Converged)
        {
            return "This fit did not converge, so no conclusion can be drawn from it: its estimates, "
                + "intervals and maps may be far from right. "
                + "The warnings say what to do.";
        }

        string?[] sentences = [Answer(fit), .. Effects(fit), Dependence(fit), Correlation(fit)];
        string found = sentences.Any(sentence => sentence is not null)
            ? string.Join(' ', sentences.OfType<string>())
            : "The model has no covariates: it describes only the overall level.";
        return found
            + (
                fit.Warnings.Length == 0
                    ? ""
                    : $" Read the {(fit.Warnings.Length == 1 ? "warning" : $"{fit.Warnings.Length} warnings")} below "
                        + "before relying on this."
            );
    }

    private static string? Answer(SpatialFit fit) =>
        Answers
            .Where(answer => fit.Parameters[answer.Term] is not null)
            .Select(answer =>
                $"{answer.Say(Figure(fit.Parameters[answer.Term]!.Estimate), fit)} "
                + $"({Interval(fit.Parameters[answer.Term]!)})."
            )
            .FirstOrDefault();

    private static IEnumerable<string> Effects(SpatialFit fit)
    {
        Formula formula = fit.Design.Formula;
        if (fit.Coefficients.Any(row => row.Term != Design.Intercept) && fit.Coefficients.All(row => row.Lower is null))
        {
            yield return "The coefficients have no intervals, so this fit cannot say which of them differ from zero.";
            yield break;
        }

        // A sign can be read alone only for a plain term whose columns are in no other term.
        IEnumerable<string> Columns(Term term) => term.Parts.SelectMany(part => part.Columns());
        ILookup<bool, Term> alone = formula.Terms.ToLookup(term =>
            term.Parts.Count == 1
            && fit.Coefficients.Any(row => row.Term == term.Parts[0].Label() && row.Lower is not null)
            && !formula.Terms.Any(other =>
                other != term && Columns(other).Intersect(Columns(term), StringComparer.OrdinalIgnoreCase).Any()
            )
        );
        ILookup<int, string> bySign = alone[true]
            .Select(term => term.Parts[0].Label())
            .ToLookup(name => Sign(fit.Coefficients[name]!));
        string subject =
            fit.ModelsPresence ? "the chance of presence"
            : formula.Response is null ? "density"
            : $"the {(formula.Offsets.Count > 0 ? "rate" : "mean")} of {formula.Response.Label()}";
        string[] trends =
        [
            .. new[] { (Sign: 1, Verb: "rises"), (Sign: -1, Verb: "falls") }
                .Where(way => bySign.Contains(way.Sign))
                .Select(way => $"{way.Verb} with {Phrase.List(bySign[way.Sign])}"),
        ];
        string? unclear = bySign.Contains(0) ? Phrase.List(bySign[0]) : null;
        if (trends.Length > 0)
        {
            yield return $"In these data {subject} "
                + $"{string.Join(", and ", trends)}{(unclear is null ? "" : $"; for {unclear} the evidence is not clear")}.";
        }
        else if (unclear is not null)
        {
            yield return $"These data show no clear link between {subject} and {unclear}, "
                + "which does not show that there is none.";
        }

        if (alone[false].SelectMany(Columns).Distinct().ToArray() is [_, ..] joint)
        {
            yield return $"For {Phrase.List(joint)}, no single sign tells the story: see the table of estimates.";
        }
    }

    private static string? Dependence(SpatialFit fit)
    {
        if (
            fit.Weights?.Matrix.Weights is not { } weights
            || fit.Coefficients[Autocovariate.Name] is not { Lower: not null } row
        )
        {
            return null;
        }

        string beyond = fit.Design.Formula.Terms.Count > 0 ? "the covariates explain" : "chance would make them";
        return Sign(row) == 0 ? "There is no clear evidence that a site depends on its neighbours."
            : fit.ModelsPresence && Array.TrueForAll(weights, weight => weight == 1)
                ? "Each occupied neighbour multiplies the odds of presence by "
                    + $"{Figure(Math.Exp(row.Estimate))} ({Interval(row, Math.Exp)})."
            : Array.Exists(weights, weight => weight < 0) ? "A site clearly depends on its neighbours."
            : $"Neighbouring sites are {(row.Estimate > 0 ? "more" : "less")} alike than {beyond}.";
    }

    private static string? Correlation(SpatialFit fit) =>
        fit.Parameters[ParameterName.Range] is { Lower: not null } range
            ? "The range parameter of the spatial correlation is estimated at "
                + $"{Figure(range.Estimate)}{(fit.Data.IsGeographic ? " km" : "")} ({Interval(range)})."
            : null;

    private static bool IsOfOneSession(Coefficient row) =>
        row.Term.StartsWith(ParameterName.RealisedN + ":", StringComparison.Ordinal);

    private static int Sign(Coefficient row) =>
        row.Lower > 0 ? 1
        : row.Upper < 0 ? -1
        : 0;

    private static string Interval(Coefficient row, Func<double, double>? scale = null) =>
        row is { Lower: double lower, Upper: double upper }
            ? $"95% interval {Figure(scale?.Invoke(lower) ?? lower)} "
                + $"{(double.IsPositiveInfinity(upper) ? "or more" : $"to {Figure(scale?.Invoke(upper) ?? upper)}")}"
            : "with no interval, so its precision is unknown";

    private static string Figure(double value) =>
        Math.Abs(value) is >= 1000 and < 1e9 ? Phrase.Whole((long)Math.Round(value)) : Phrase.Number(value, 3);
}
