using AutoModels.Charts.Findings;
using AutoModels.Charts.Findings.Effects;
using AutoModels.Data.Columns;
using AutoModels.Fitting;
using AutoModels.Formulas;

namespace AutoModels.Charts.Reports.Wording;

/// <summary>What the covariates do. A direction is claimed only where a 95% interval excludes no change.</summary>
internal static class EffectsInWords
{
    private const int MostRatios = 3;
    private const int MostNames = 8;

    /// <param name="afterRatios">Whether <see cref="RateRatios"/> have been told already.</param>
    public static IEnumerable<string> Of(EffectSet? set, bool afterRatios = false)
    {
        // The terms of seasons are told as persistence and colonisation.
        Effect[] effects =
        [
            .. (set?.Effects ?? [])
                .Where(effect => effect.Covariate.Reference is not LagReference)
                .Except(afterRatios ? WithRatios(set) : []),
        ];
        if (set is null || effects.Length == 0)
        {
            return [];
        }

        if (!set.HasIntervals)
        {
            return ["The estimates have no intervals, so this fit cannot say which covariates matter."];
        }

        string subject = set.Outcome.Subject;
        string?[] sentences =
        [
            Directions(subject, effects),
            .. effects
                .Where(effect => effect.Course is Course.Peaks or Course.Dips)
                .Select(effect => Turn(subject, effect)),
            .. effects.Where(effect => effect.Course == Course.Differs).Select(effect => Levels(subject, effect)),
            Unclear(subject, effects),
            Interactions(effects),
        ];
        return sentences.OfType<string>();
    }

    /// <summary>A sentence for each of the first few covariates that have one rate ratio.</summary>
    public static IEnumerable<string> RateRatios(EffectSet? set)
    {
        foreach (Effect effect in WithRatios(set))
        {
            Contrast contrast = effect.Contrasts[0];
            Coefficient ratio = set!.Size(contrast);
            string change = effect.Covariate.Levels is null
                ? $"{contrast.Change} in {effect.Covariate.Name}"
                : $"{effect.Covariate.Name}, {contrast.Change},";
            string meaning = contrast.Difference.ClearSign() switch
            {
                0 => "there is no clear difference",
                > 0 when ratio.Estimate >= 2 =>
                    $"{set.Outcome.Subject} is {Figure.Of(ratio.Estimate, 2)} times as high",
                > 0 => $"{set.Outcome.Subject} is {Figure.Percent(ratio.Estimate - 1)} higher",
                _ => $"{set.Outcome.Subject} is {Figure.Percent(1 - ratio.Estimate)} lower",
            };
            yield return $"The rate ratio for {change} is {Figure.WithInterval(ratio)}: {meaning}.";
        }
    }

    /// <summary>An effect in a few words, for a table.</summary>
    public static string Briefly(Effect effect) =>
        effect.Course switch
        {
            Course.Rises => $"rises{Stretch(effect)}",
            Course.Falls => $"falls{Stretch(effect)}",
            Course.Peaks => $"highest at about {Figure.Of(effect.Turn!.Value, 7)}",
            Course.Dips => $"lowest at about {Figure.Of(effect.Turn!.Value, 7)}",
            Course.Differs => "differs",
            _ => "no clear effect",
        };

    private static IEnumerable<Effect> WithRatios(EffectSet? set) =>
        set is { HasIntervals: true }
            ? set
                .Effects.Where(effect => effect.Covariate.IsLinear && effect.Contrasts.Length == 1)
                .OrderBy(effect => effect.Course == Course.Unclear)
                .Take(MostRatios)
            : [];

    // A curve that turns may be clear on only one side of its turn.
    private static string Stretch(Effect effect) =>
        effect.Turn is not double turn ? ""
        : effect.Contrasts[0].Difference.ClearSign() != 0 ? $" up to about {Figure.Of(turn, 7)}"
        : $" beyond about {Figure.Of(turn, 7)}";

    private static string? Directions(string subject, Effect[] effects)
    {
        static string Named(Effect effect) =>
            effect.Covariate.Name + (effect.Turn is null ? "" : $" ({Stretch(effect).TrimStart()})");
        string? Clause(Course course, string verb) =>
            effects.Where(effect => effect.Course == course).ToArray() is [_, ..] found
                ? $"{verb} with {Phrase.List(found.Select(effect => Named(effect)))}"
                : null;
        string[] clauses = [.. new[] { Clause(Course.Rises, "rises"), Clause(Course.Falls, "falls") }.OfType<string>()];
        return clauses.Length == 0 ? null : $"In these data {subject} {string.Join(", and ", clauses)}.";
    }

    private static string Turn(string subject, Effect effect) =>
        $"Where {effect.Covariate.Name} is about {Figure.Of(effect.Turn!.Value, 7)}, {subject} is at its "
        + $"{(effect.Course == Course.Peaks ? "highest" : "lowest")}.";

    private static string Levels(string subject, Effect effect)
    {
        Covariate covariate = effect.Covariate;
        if (covariate.Levels!.Kind == ColumnKind.Boolean)
        {
            string way = effect.Contrasts[0].Difference.Estimate > 0 ? "higher" : "lower";
            return $"Where {covariate.Name} is true, {subject} is {way}.";
        }

        Contrast[] clear = Array.FindAll(effect.Contrasts, contrast => contrast.Difference.ClearSign() != 0);
        string? Clause(int sign, string comparison) =>
            clear
                .Where(contrast => contrast.Difference.ClearSign() == sign)
                .Select(contrast => contrast.Levels.Level)
                .ToArray()
                is [_, ..] levels
                ? $"{comparison} where it is {Either([.. levels.Select(covariate.LevelName)])}"
                : null;
        string clauses = string.Join(", and ", new[] { Clause(1, "higher"), Clause(-1, "lower") }.OfType<string>());
        string baseline = covariate.LevelName(clear[0].Levels.Baseline);
        return $"Compared with where {covariate.Name} is {baseline}, {subject} is {clauses}.";
    }

    private static string? Unclear(string subject, Effect[] effects)
    {
        string[] names =
        [
            .. effects.Where(effect => effect.Course == Course.Unclear).Select(effect => effect.Covariate.Name),
        ];
        return names.Length == 0 ? null
            : names.Length < effects.Length ? $"For {Phrase.List(names)} the evidence is not clear."
            : $"These data do not show clearly that {subject} depends on {Either(names)}, though it may.";
    }

    private static string Either(string[] names) =>
        names.Length is 1 or > MostNames
            ? Phrase.List(names, MostNames)
            : $"{string.Join(", ", names[..^1])} or {names[^1]}";

    private static string? Interactions(Effect[] effects) =>
        effects.Where(effect => effect.Covariate.Partners.Any()).Select(effect => effect.Covariate.Name).ToArray()
            is [_, ..] names
            ? $"The model lets the effects of {Phrase.List(names)} depend on other covariates, "
                + "so each is told for their usual values."
            : null;
}
