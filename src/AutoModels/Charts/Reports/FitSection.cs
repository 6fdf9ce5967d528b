using System.Xml.Linq;
using AutoModels.Charts.Findings;
using AutoModels.Charts.Findings.Effects;
using AutoModels.Charts.Plots;
using AutoModels.Charts.Reports.Parts;
using AutoModels.Charts.Reports.Wording;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities.Telling;
using static AutoModels.Charts.Reports.Html;

namespace AutoModels.Charts.Reports;

/// <summary>
/// The part of a report that tells of one fit: the answer, the main map, and then estimates, checks and how to repeat
/// it.
/// </summary>
/// <param name="heading">The tag of its subheadings.</param>
internal sealed class FitSection(FitFindings findings, string heading, Work work)
{
    private const int MostCurves = 12;
    private readonly SpatialFit fit = findings.Fit;
    private readonly ReportMaps maps = new(findings, work);

    /// <summary>The result in words, and the warnings that go with it.</summary>
    public XElement?[] Answer()
    {
        string[][] paragraphs = ResultInWords.Of(findings);
        IEnumerable<string[]> rest = paragraphs
            .Skip(1)
            .Prepend(paragraphs[0][1..])
            .Where(sentences => sentences.Length > 0);
        return
        [
            Styled(
                "p",
                fit.Caveat() is null ? "result" : "result unsound",
                Tag("strong", paragraphs[0][0]),
                rest.Select(sentences => Tag("span", " " + string.Join(' ', sentences)))
            ),
            findings.Warnings.Length == 0
                ? null
                : Styled("ul", "warnings", WarningsInWords.Of(findings).Select(warning => Tag("li", warning))),
            Note(Assumption()),
        ];
    }

    public XElement?[] Evidence() =>
        [
            .. Course(),
            Featured(maps.Main, work),
            .. findings.NamesAreas
                ? Part(
                    "The areas, from the highest",
                    [.. AnswerTables.Areas(findings), Note(Glossary.OfAreas(findings.Outcome))]
                )
                : [],
            .. Part("Effects", [.. Effects(findings.Main), Figures(Strengths(), work)]),
            .. Part("Detection", [.. Effects(findings.Detection), Figures(DetectionCharts(), work)]),
            .. Part("More maps", Figures(maps.Further, work)),
            .. Part("Estimates", AnalystParts.Estimates(findings)),
            .. Part("Checks", [.. new FitChecks(findings, maps, work).Content(), .. findings.Gaps.Select(Note)]),
            .. Part("To repeat this fit", AnalystParts.Provenance(findings)),
        ];

    // A part with nothing in it has no heading either.
    private XElement?[] Part(string title, params XElement?[] content) =>
        content.Any(element => element is not null) ? [Tag(heading, title), .. content] : [];

    private string? Assumption() =>
        findings.Outcome.Kind switch
        {
            _ when !fit.AllowsConclusions() => null,
            OutcomeKind.Density when fit.Data is { MetresPerUnit: null, IsGeographic: false } =>
                "The coordinates were taken for metres.",
            OutcomeKind.Suitability => "Suitability compares places with each other. It is not a chance of presence, "
                + "and a place where people seldom look will seem less suitable than it is.",
            _ when findings.Seasons is { Forecast: [_, ..], TimeColumn: var time } =>
                fit.Design.Formula.Covariates.Contains(time)
                    ? $"The forecast takes the trend with {time} to go on."
                    : "The model has no trend in time, so the forecast takes past average rates to hold.",
            _ => null,
        };

    // Change over sessions or seasons is the answer of such a study, so it comes before the maps.
    private XElement?[] Course()
    {
        if (DensityInWords.Sessions(findings) is var sessions && DensityInWords.Differ(sessions))
        {
            Chart chart = ResponseCharts.Sessions(findings.Outcome, findings.Densities);
            return [Beside(chart, AnswerTables.ByPeriod("Session", findings.Outcome.Title, sessions), work)];
        }

        if (findings.Seasons is not { } seasons)
        {
            return [];
        }

        IEnumerable<Coefficient> forecast = seasons.Forecast.Select(row => row.Mapped(Math.Round));
        XElement? table =
            seasons.Forecast.Length == 0
                ? null
                : AnswerTables.ByPeriod(seasons.TimeColumn, $"Sites with {findings.Outcome.Event}", forecast);
        return [Beside(ResponseCharts.Seasons(findings.Outcome, seasons), table, work)];
    }

    private XElement?[] Effects(EffectSet? set)
    {
        if (set is not { Effects: [_, ..] })
        {
            return [];
        }

        bool isExplained = set == findings.Detection && findings.Main is { Effects: [_, ..] };
        IEnumerable<Chart> curves = set
            .Effects.Take(MostCurves)
            .Select(effect => findings.Attempt("A curve", () => ResponseCharts.Response(set.Site, effect.Covariate)))
            .OfType<Chart>();
        return
        [
            AnswerTables.Effects(set),
            isExplained ? null : Note(Glossary.OfEffects(set)),
            Figures([.. curves.Select(chart => chart with { Caveat = fit.Caveat() })], work),
        ];
    }

    // Where all the neighbours count alike, a sentence has said as much as the chart would.
    private Chart[] Strengths() =>
        fit.AllowsConclusions()
        && TemplateChart.Exists(fit)
        && fit.Weights is { } weights
        && (weights.Set.Count > 1 || !new Spread(weights.Matrix.Weights).IsConstant)
            ? [TemplateChart.Of(fit) with { Caveat = fit.Caveat() }]
            : [];

    private Chart[] DetectionCharts() =>
        findings switch
        {
            { Detection: { } visits } => [ResponseCharts.Visits(visits.Site.Mean())],
            { Fit: IHasDetectionCurves curves } when fit.AllowsConclusions() =>
            [
                ResponseCharts.Detection(fit, curves.DetectionCurves(work)),
            ],
            _ => [],
        };
}
