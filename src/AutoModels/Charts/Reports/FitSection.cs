using System.Xml.Linq;
using AutoModels.Charts.Maps;
using AutoModels.Data.Tables;
using AutoModels.Fitting;
using static AutoModels.Charts.Reports.Html;

namespace AutoModels.Charts.Reports;

/// <summary>The part of a report that tells of one fit.</summary>
/// <param name="heading">The tag of its subheadings.</param>
internal sealed class FitSection(SpatialFit fit, string heading, Work work)
{
    private const int MostChartsOfAKind = 24;
    private readonly FitCharts charts = new(fit, work);

    public XElement?[] Content() =>
        [
            Tag("p", Tag("code", fit.Formula), $" fitted to {fit.Data}"),
            Styled("p", Chart.CaveatOf(fit) is null ? "result" : "result unsound", ResultInWords.Of(fit)),
            Chart.CaveatOf(fit) is not null || fit.Coefficients.All(row => row.Lower is null)
                ? null
                : Styled(
                    "p",
                    "note",
                    "A link is called clear when its 95% interval excludes zero, with the other terms held fixed. "
                        + "It is an association, and need not be a cause. ",
                    $"Standard errors: {fit.StandardErrorMethod.TrimEnd('.')}."
                ),
            .. fit.Warnings.Length == 0
                ? []
                : Part("Warnings", Styled("ul", "warnings", fit.Warnings.Select(warning => Tag("li", warning)))),
            .. Part(
                "Estimates",
                Estimates("Term", fit.Coefficients),
                Estimates("Parameter", fit.Parameters),
                Figures(EstimateCharts(), work)
            ),
            .. Part(Detail.Validity, Facts(Soundness())),
            .. charts.Kinds.Contains(ChartKind.Map) ? Illustrated("Maps", Maps, featureFirst: true) : [],
            .. Illustrated("Diagnostics", Diagnostics),
            .. Part("To repeat this fit", Facts(Provenance())),
        ];

    private static XElement? Estimates(string first, CoefficientTable rows) =>
        rows.Count == 0 ? null : Table("figures", FitSummary.Header(first), [.. rows.Select(FitSummary.Cells)]);

    private static IEnumerable<Chart> Few(IReadOnlyList<Chart> all) =>
        all.Count <= MostChartsOfAKind
            ? all
            : all.Take(MostChartsOfAKind)
                .Append(
                    new($"{Phrase.Count(all.Count - MostChartsOfAKind, "more chart")} left out", sheet =>
                        sheet.Paragraph("Export-SpatialPlot draws them.")
                    )
                );

    private XElement?[] Part(string title, params XElement?[] content) => [Tag(heading, title), .. content];

    // A fit that cannot predict still deserves the rest of its report.
    private XElement?[] Illustrated(string title, Func<IEnumerable<Chart>> make, bool featureFirst = false)
    {
        try
        {
            return make().ToArray() is [_, ..] made ? Part(title, Figures(made, work, featureFirst)) : [];
        }
        catch (AutoModelsException error)
        {
            return Part(title, Styled("p", "note", $"These could not be drawn. {error.Message}"));
        }
    }

    private IEnumerable<Chart> Drawn(params ChartKind[] kinds) =>
        kinds.Intersect(charts.Kinds).SelectMany(kind => Few(charts.Draw(kind, new())));

    // Without intervals, estimates on their own scales would all look far from zero.
    private IEnumerable<Chart> EstimateCharts() =>
        fit.Coefficients.Any(row => row.Lower is not null)
            ? Drawn(ChartKind.Coefficients, ChartKind.Template)
            : Drawn(ChartKind.Template);

    private IEnumerable<Chart> Maps()
    {
        IEnumerable<Chart> Of(MapLayer layer, string? caveat) =>
            Few([
                .. layer
                    .Split(fit.ReplicateColumn)
                    .Select(part => MapChart.Of(part) with { Subtitle = null, Caveat = caveat }),
            ]);
        return
        [
            .. Of(charts.Maps.Layer(null), Chart.CaveatOf(fit)),
            .. charts.Maps.HasResiduals ? Of(charts.Maps.Observed(), null) : [],
            .. charts.Maps.Further().SelectMany(layer => Of(layer, Chart.CaveatOf(fit))),
        ];
    }

    private IEnumerable<Chart> Diagnostics() =>
        [
            .. charts.Kinds.Contains(ChartKind.Calibration) && charts.Maps.HasResiduals
                ? Drawn(ChartKind.Calibration)
                : [],
            .. Drawn(ChartKind.Variogram, ChartKind.Trace, ChartKind.Posterior, ChartKind.Bootstrap),
        ];

    private IEnumerable<Detail> Soundness() =>
        [
            new("Valid model", fit.IsValid ? "yes" : "NO"),
            .. fit
                .Result.Details.Where(detail => detail.Label == Detail.Validity)
                .Select(detail => detail with { Label = "Condition" }),
            new("Converged", fit.Converged ? "yes" : "NO"),
            .. FitSummary.Outcome(fit.Result).Where(detail => detail.Label != Detail.Seed),
        ];

    private IEnumerable<Detail> Provenance() =>
        [
            new("Model", fit.Model),
            .. FitSummary.Setting(fit.Result).Where(detail => detail.Label != Detail.Validity),
            .. Detail.Optional(
                "Weights",
                fit.Weights is { } weights
                    ? $"{Phrase.Count(weights.LinkCount, "link")}, scheme {weights.Scheme}"
                    : null
            ),
            FitSummary.Outcome(fit.Result).FirstOrDefault(detail => detail.Label == Detail.Seed)
                ?? new(Detail.Seed, "none: the fit itself drew no random numbers"),
            .. Detail.Optional(Detail.StandardErrors, fit.Result.Bootstrap is null ? null : fit.StandardErrorMethod),
            new("Data SHA-256", DataHash.Of(fit.Inputs)),
            new("Version", $"{Product.Name} {Product.Version}"),
        ];
}
