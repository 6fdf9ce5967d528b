using System.Xml.Linq;
using AutoModels.Charts.Findings;
using AutoModels.Charts.Reports.Wording;
using AutoModels.Data.Tables;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using static AutoModels.Charts.Reports.Html;

namespace AutoModels.Charts.Reports.Parts;

/// <summary>The parts of a report that another analyst needs: the estimates, and how to repeat them.</summary>
internal static class FitRecord
{
    public static XElement?[] Estimates(FitFindings findings)
    {
        SpatialFit fit = findings.Fit;
        static XElement? Rows(string first, CoefficientTable rows) =>
            rows.Count == 0 ? null : Table("figures", FitSummary.Header(first), [.. rows.Select(FitSummary.Cells)]);
        return
        [
            Tag("p", $"{fit.Model}: ", Tag("code", FitCharts.Describe(fit))),
            Rows("Term", fit.Coefficients),
            Note(Glossary.ScaleOfTerms(findings.Outcome)),
            Rows("Detection term", fit.DetectionCoefficients),
            Rows("Sigma term", fit.SigmaCoefficients),
            Rows("Parameter", fit.Parameters),
            Definitions([.. Glossary.Of(fit, findings.Outcome), .. Glossary.OfColumns(fit.Rows)]),
        ];
    }

    public static XElement Provenance(FitFindings findings)
    {
        SpatialFit fit = findings.Fit;
        PredictionRequest surface = findings.Surface?.Request ?? new();
        Detail Readable(Detail detail) =>
            detail.Label switch
            {
                "Data" => detail with { Text = Words.Sites(fit.Data) },
                "Formula" or "Label" => detail,
                _ => detail with { Text = Words.Tidy(detail.Text) },
            };
        return Facts([
            new("Model", fit.Model),
            .. FitSummary.Setting(fit.Result).Where(detail => detail.Label != Detail.Validity).Select(Readable),
            .. Detail.Optional(
                "Weights",
                fit.Weights is { } weights
                    ? $"{Phrase.Count(weights.LinkCount, "link")}, scheme {weights.Scheme}"
                    : null
            ),
            .. Detail.Optional("Coordinates", fit.Data.Crs),
            .. Detail.Optional("Predicted at", surface.NewData is { } sites ? Words.Sites(sites) : null),
            .. Detail.Optional("Threshold", surface.Threshold is double threshold ? Phrase.Exact(threshold) : null),
            FitSummary.Outcome(fit.Result).FirstOrDefault(detail => detail.Label == Detail.Seed)
                ?? new(Detail.Seed, "none: the fit itself drew no random numbers"),
            new("Data SHA-256", DataHash.Of(fit.Inputs)),
            new("Version", $"{Product.Name} {Product.Version}"),
        ]);
    }
}
