using System.Xml.Linq;
using AutoModels.Charts.Drawing;
using AutoModels.Fitting;
using AutoModels.Fitting.Diagnostics;
using static AutoModels.Charts.Reports.Html;

namespace AutoModels.Charts.Reports;

/// <summary>
/// One HTML file with no script and no link to anything outside it. The same fits give the same bytes.
/// </summary>
internal static class HtmlReport
{
    public static void Write(IReadOnlyList<SpatialFit> fits, string? title, TextWriter writer, Work work)
    {
        title ??= fits is [var only] ? FitSummary.Title(only.Result) : $"A report on {Phrase.Count(fits.Count, "fit")}";
        XElement head = Tag(
            "head",
            Markup.Element("meta", ("charset", "utf-8")),
            Markup.Element("meta", ("name", "viewport"), ("content", "width=device-width, initial-scale=1")),
            Markup.Element(
                "meta",
                ("http-equiv", "Content-Security-Policy"),
                ("content", "default-src 'none'; style-src 'unsafe-inline'; img-src data:")
            ),
            Tag("title", title),
            Tag("style", ReportStyle.Css)
        );
        XElement main = Tag(
            "main",
            Tag("h1", title),
            fits.Count == 1 ? new FitSection(fits[0], "h2", work).Content() : Several(fits, work)
        );
        writer.WriteLine("<!DOCTYPE html>");
        Markup.Write(
            Tag(
                "html",
                new XAttribute("lang", "en"),
                head,
                Tag(
                    "body",
                    main,
                    Tag("footer", $"Written by {Product.Name} {Product.Version}. " + "Figures are rounded for display.")
                )
            ),
            writer
        );
    }

    private static XElement?[] Several(IReadOnlyList<SpatialFit> fits, Work work) =>
        [
            Table(
                "words",
                ["Fit", "Model", "Data", "State"],
                [
                    .. fits.Select(
                        (fit, index) =>
                            new object[]
                            {
                                Tag("a", new XAttribute("href", $"#fit-{index + 1}"), $"Fit\u00a0{index + 1}"),
                                new object[]
                                {
                                    Tag("code", FitCharts.Describe(fit)),
                                    new XElement("br"),
                                    $"{fit.Model}, {fit.Method}",
                                },
                                fit.Data.ToString(),
                                (Chart.CaveatOf(fit) ?? "Valid")
                                    + (
                                        fit.Warnings.Length == 0
                                            ? ""
                                            : $", {Phrase.Count(fit.Warnings.Length, "warning")}"
                                    ),
                            }
                    ),
                ]
            ),
            Ranking(fits, work),
            .. fits.Select(
                (fit, index) =>
                    Tag(
                        "section",
                        new XAttribute("id", $"fit-{index + 1}"),
                        Styled("h2", "fit", $"Fit {index + 1}: {FitSummary.Title(fit.Result)}"),
                        new FitSection(fit, "h3", work).Content()
                    )
            ),
        ];

    private static XElement Ranking(IReadOnlyList<SpatialFit> fits, Work work)
    {
        try
        {
            var ranking = FitRanking.Of(fits, work);
            const string Advice =
                "Lower is better, and a difference under about 2 says little. The best of these may still fit poorly.";
            string[] Cells(RankedFit row) =>
                [
                    $"Fit\u00a0{fits.ToList().IndexOf(row.Fit) + 1}",
                    Phrase.TwoDecimals(row.Value),
                    Phrase.TwoDecimals(row.Delta),
                ];
            return Tag(
                "div",
                Tag("h2", "Ranking"),
                Table("figures", ["Fit", ranking.Rows[0].Criterion, "Above the best"], [.. ranking.Rows.Select(Cells)]),
                Styled("p", "note", string.Join(' ', ranking.Warnings.Prepend(Advice)))
            );
        }
        catch (AutoModelsException refusal)
        {
            return Styled("p", "note", $"These fits are not ranked. {refusal.Message}");
        }
    }
}
