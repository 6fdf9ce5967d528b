using System.Xml.Linq;
using AutoModels.Charts.Findings;
using AutoModels.Charts.Findings.Effects;
using AutoModels.Charts.Reports.Wording;
using AutoModels.Fitting;
using AutoModels.Fitting.Diagnostics;
using static AutoModels.Charts.Reports.Html;

namespace AutoModels.Charts.Reports.Parts;

/// <summary>The opening of a report on several fits: one table of their answers, and a ranking of any rivals.</summary>
internal sealed class BatchOverview(IReadOnlyList<FitFindings> batch, Work work)
{
    private const int MostAnswers = 8;

    public static string Anchor(int index) => $"fit-{index + 1}";

    /// <summary>A fit's label if that tells it from the others, and otherwise its number too.</summary>
    public string Name(int index)
    {
        string? label = batch[index].Fit.Label;
        string number = $"Fit\u00a0{index + 1}";
        return label is null ? number
            : batch.Count(other => other.Fit.Label == label) == 1 ? label
            : $"{label}, {Words.Lower(number)}";
    }

    /// <summary>The heading of a fit's section.</summary>
    public string Heading(int index) =>
        Name(index) == batch[index].Fit.Label ? Name(index) : $"{Name(index)}: {FitCharts.Describe(batch[index].Fit)}";

    public XElement Summary()
    {
        Dictionary<string, object>[] answers =
        [
            .. batch.Select(findings => Answers(findings).DistinctBy(cell => cell.Key).ToDictionary()),
        ];
        string[] all = [.. answers.SelectMany(cells => cells.Keys).Distinct()];
        string[] columns = [.. all.Take(MostAnswers)];
        bool oneModel = batch.DistinctBy(findings => Model(findings.Fit)).Count() == 1;
        bool allSound = batch.All(findings => findings.Warnings.Length == 0 && findings.Fit.Caveat() is null);
        object[] Row(FitFindings findings, int index) =>
            [
                new object?[]
                {
                    Tag("a", new XAttribute("href", $"#{Anchor(index)}"), Name(index)),
                    oneModel ? null : Tag("small", Model(findings.Fit)),
                },
                .. columns.Select(column => answers[index].GetValueOrDefault(column, "")),
                allSound ? "" : State(findings),
            ];
        bool hasIntervals = batch.Any(findings => findings.Fit.Rows.Any(row => row.Lower is not null));
        string?[] remarks =
        [
            hasIntervals
                ? "Under each estimate is its 95% interval. An effect is in bold where that makes it clear."
                : null,
            all.Length > MostAnswers
                ? $"{Phrase.Count(all.Length - MostAnswers, "more answer is", "more answers are")} in the sections."
                : null,
            oneModel ? $"Every fit is of one model: {Model(batch[0].Fit)}." : null,
        ];
        return Tag(
            "div",
            Table("answers batch", ["", .. columns, "State"], [.. batch.Select(Row)]),
            Note(string.Join(' ', remarks.OfType<string>()))
        );
    }

    /// <summary>Fits that are about different things, as those of an atlas are, are no rivals.</summary>
    public IEnumerable<XElement> Rankings() =>
        FitRanking
            .Groups([.. batch.Select(findings => findings.Fit)], work)
            .Where(rivals => rivals.Length > 1)
            .Select(Ranking);

    private static string Model(SpatialFit fit) => $"{fit.Model}, {FitCharts.Describe(fit)}";

    private static string State(FitFindings findings)
    {
        string?[] parts =
        [
            findings.Fit.Caveat(),
            findings.Warnings.Length == 0 ? null : Phrase.Count(findings.Warnings.Length, "warning"),
        ];
        return string.Join(", ", parts.OfType<string>().DefaultIfEmpty("Sound"));
    }

    private static object[] Cell(Coefficient row, bool isClear = false) =>
        [Tag(isClear ? "strong" : "span", Figure.Estimate(row)), Tag("small", Figure.Limits(row))];

    private static IEnumerable<KeyValuePair<string, object>> Answers(FitFindings findings)
    {
        SpatialFit fit = findings.Fit;
        if (findings.Outcome.IsPresence && findings.Seasons is null)
        {
            (int surveyed, int found) = PresenceInWords.Counts(fit);
            yield return new(
                "Sites where found",
                new object[] { Phrase.Whole(found), Tag("small", $"of {Phrase.Whole(surveyed)}") }
            );
        }

        if (!fit.AllowsConclusions())
        {
            yield break;
        }

        foreach ((string name, Coefficient row) in Totals(findings))
        {
            yield return new(name, Cell(row));
        }

        foreach (Effect effect in findings.Main?.Effects ?? [])
        {
            yield return effect is { Covariate.IsLinear: true, Contrasts: [var only] }
                ? new(
                    $"{effect.Covariate.Name}: {findings.Outcome.Measure.ToLowerInvariant()} for {only.Change}",
                    Cell(findings.Main!.Size(only), effect.Course != Course.Unclear)
                )
                : new(
                    effect.Covariate.Name,
                    findings.Main!.HasIntervals
                        ? Tag(effect.Course == Course.Unclear ? "span" : "strong", EffectsInWords.Briefly(effect))
                        : ""
                );
        }

        if (fit.Weights is { Set.Count: 1 } && DependenceInWords.OddsPerNeighbour(fit, 0) is { } odds)
        {
            yield return new(
                "Odds ratio for an occupied neighbour",
                Cell(odds, odds.Mapped(Math.Log).ClearSign() != 0)
            );
        }
    }

    private static IEnumerable<(string Name, Coefficient Row)> Totals(FitFindings findings)
    {
        Coefficient[] sessions = DensityInWords.Sessions(findings);
        Coefficient? last = sessions.LastOrDefault();
        Coefficient? forecast = findings.Seasons?.Forecast.LastOrDefault();
        (string Name, Coefficient? Row)[] all =
        [
            (findings.Outcome.Title + (DensityInWords.Differ(sessions) ? $" in {last!.Term}" : ""), last),
            ("Occupied sites", findings.Fit.Parameters[ParameterName.OccupiedSites]?.Mapped(Math.Round)),
            ($"Sites forecast for {forecast?.Term}", forecast?.Mapped(Math.Round)),
            ("Chance of detection on a visit", findings.Detection?.Site.Mean()),
            ("Relative risk of the exposed", findings.Fit.Parameters[ParameterName.RelativeRisk]),
        ];
        return all.Where(total => total.Row is not null).Select(total => (total.Name, total.Row!));
    }

    private XElement Ranking(SpatialFit[] rivals)
    {
        const string Advice =
            "Lower is better, and a difference under about 2 says little. The best of these may still fit poorly.";
        string? label = rivals.All(fit => fit.Label == rivals[0].Label) ? rivals[0].Label : null;
        try
        {
            var ranking = FitRanking.Of(rivals, work);
            string[] Cells(RankedFit row) =>
                [
                    Name(batch.Index().First(entry => entry.Item.Fit == row.Fit).Index),
                    Phrase.TwoDecimals(row.Value),
                    Phrase.TwoDecimals(row.Delta),
                ];
            return Tag(
                "div",
                Tag("h2", label is null ? "Ranking" : $"Ranking for {label}"),
                Table("figures", ["Fit", ranking.Rows[0].Criterion, "Above the best"], [.. ranking.Rows.Select(Cells)]),
                Note(Words.Plain(string.Join(' ', ranking.Warnings.Prepend(Advice))))
            );
        }
        catch (AutoModelsException refusal)
        {
            string which = label is null ? "These fits" : $"The fits for {label}";
            return Styled("p", "note", $"{which} are not ranked. {Words.Plain(refusal.Message)}");
        }
    }
}
