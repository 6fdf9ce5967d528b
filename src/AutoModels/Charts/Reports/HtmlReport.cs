using System.Xml.Linq;
using AutoModels.Charts.Drawing;
using AutoModels.Charts.Maps.Layers;
using AutoModels.Charts.Reports.Parts;
using AutoModels.Charts.Reports.Wording;
using AutoModels.Fitting;
using static AutoModels.Charts.Reports.Html;

namespace AutoModels.Charts.Reports;

/// <summary>
/// One HTML file with no script and no link to anything outside it. The same fits give the same bytes.
/// </summary>
internal static class HtmlReport
{
    /// <returns>The warnings that arose in making the report, which its author must see too.</returns>
    public static string[] Write(IReadOnlyList<SpatialFit> fits, ReportRequest request, TextWriter writer, Work work)
    {
        FitFindings[] batch = [.. fits.Select(fit => new FitFindings(fit, request, work))];
        RequireUsableSteps(request, batch);
        RequireUsableStyle(request.Style, batch);
        string title = request.Title ?? Title(batch);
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
        XElement[] notes = [.. request.Notes.Select(note => Styled("p", "author", note))];
        XElement main = Tag(
            "main",
            Tag("h1", title),
            batch is [var only] ? One(only, notes, work) : Several(batch, notes, work)
        );
        XElement footer = Tag(
            "footer",
            $"Written by {Product.Name} {Product.Version}. Figures are rounded for display."
        );
        writer.WriteLine("<!DOCTYPE html>");
        Markup.Write(Tag("html", new XAttribute("lang", "en"), head, Tag("body", main, footer)), writer);
        return
        [
            .. batch.SelectMany(findings =>
                findings.NewWarnings.Select(warning =>
                    Labels.Prefixed(batch.Length > 1 ? findings.Fit.Label : null, warning)
                )
            ),
        ];
    }

    private static string Title(FitFindings[] batch)
    {
        string[] subjects = [.. batch.Select(ResultInWords.Title).Distinct()];
        string[] labels = [.. batch.Select(findings => findings.Fit.Label).OfType<string>().Distinct()];
        return (subjects, labels) switch
        {
            ([var subject], [_, ..]) => $"{subject}: {Phrase.List(labels, 5)}",
            ([var subject], _) when batch.Length == 1 => subject,
            ([var subject], _) => $"{subject}: {Phrase.Count(batch.Length, "model")}",
            _ => $"A report on {Phrase.Count(batch.Length, "fit")}",
        };
    }

    // A step need suit only some fits of a batch.
    private static void RequireUsableSteps(ReportRequest request, FitFindings[] batch)
    {
        string[] linear =
        [
            .. batch
                .SelectMany(findings => new[] { findings.Main, findings.Detection })
                .SelectMany(set => set?.Site.Covariates ?? [])
                .Where(covariate => covariate is { IsLinear: true, Levels: null })
                .Select(covariate => covariate.Reference.Name)
                .Distinct(),
        ];
        foreach (string name in request.Steps.Keys.Where(name => CoefficientTable.IndexOfTerm(linear, name) < 0))
        {
            if (batch.Any(findings => findings.Main is not null))
            {
                throw Errors.NotFound(
                    "InvalidStep",
                    $"-Per names '{name}', which is not a covariate with one straight-line term. "
                        + Spelling.Suggest(name, linear)
                );
            }
        }
    }

    // Areas can be ranked by name with no map.
    private static void RequireUsableStyle(MapStyle style, FitFindings[] batch)
    {
        if (
            (style with { NameColumn = null }).Option is { } option
            && batch.All(findings => (findings.Surface?.Table ?? findings.Fit.Data).XColumn is null)
        )
        {
            throw Errors.Conflict(
                $"{option} is for maps, and this report has none, because its sites have no coordinates. "
                    + "Leave it out, or name them with -X and -Y in Import-SpatialData."
            );
        }
    }

    private static XElement?[] One(FitFindings findings, XElement[] notes, Work work)
    {
        var section = new FitSection(findings, "h2", work);
        return [.. section.Answer(), .. notes, .. section.Evidence()];
    }

    private static XElement?[] Several(FitFindings[] batch, XElement[] notes, Work work)
    {
        var overview = new BatchOverview(batch, work);
        XElement Section(FitFindings findings, int index)
        {
            var section = new FitSection(findings, "h3", work);
            return Tag(
                "section",
                new XAttribute("id", BatchOverview.Anchor(index)),
                Styled("h2", "fit", overview.Heading(index)),
                section.Answer(),
                section.Evidence()
            );
        }

        return [overview.Summary(), .. notes, .. overview.Rankings(), .. batch.Select(Section)];
    }
}
