using System.Xml.Linq;
using AutoModels.Charts.Findings;
using AutoModels.Charts.Reports.Wording;
using AutoModels.Data.Tables;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using static AutoModels.Charts.Reports.Html;

namespace AutoModels.Charts.Reports.Parts;

/// <summary>The parts of a report that another analyst needs: the estimates, and how to repeat them.</summary>
internal static class AnalystParts
{
    public static XElement?[] Estimates(FitFindings findings)
    {
        SpatialFit fit = findings.Fit;
        static XElement? Rows(string first, IReadOnlyList<Coefficient> rows) =>
            rows.Count == 0 ? null : Table("figures", FitSummary.Header(first), [.. rows.Select(FitSummary.Cells)]);

        // The totals of records are no answer, and those of each session would bury the rest.
        bool areRecords = findings.Outcome.Kind == OutcomeKind.Suitability;
        bool IsFolded(Coefficient row) =>
            areRecords
            || row.Term.Split(':', 2) is [var name, _]
                && findings.Densities.Count > 1
                && fit.Parameters[name] is not null;
        Coefficient[] shown = [.. fit.Parameters.Where(row => !IsFolded(row))];
        XElement? folded = Rows("Parameter", [.. fit.Parameters.Where(IsFolded)]);
        return
        [
            Tag("p", $"{fit.Model}: ", Tag("code", FitCharts.Describe(fit))),
            Rows("Term", fit.Coefficients),
            Note(Glossary.ScaleOfTerms(findings.Outcome)),
            Rows("Detection term", fit.DetectionCoefficients),
            Rows("Sigma term", fit.SigmaCoefficients),
            Rows("Parameter", shown),
            Definitions([.. Glossary.Of(fit, shown), .. Glossary.OfColumns(fit.Rows)]),
            folded is null
                ? null
                : Folded(areRecords ? "Totals, if the points are a census" : "The totals of each session", folded),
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
        // The details that are left out are results, which the answer has told already.
        return Facts([
            new("Model", fit.Model),
            .. FitSummary
                .Setting(fit.Result)
                .Where(detail =>
                    detail.Label
                        is not (Detail.Validity or "Density" or "Suitability" or "Persistence" or "Colonisation")
                )
                .Select(Readable),
            .. Detail.Optional(
                "Weights",
                fit.Weights is { } weights
                    ? $"{Phrase.Count(weights.LinkCount, "link")}, scheme {weights.Scheme}"
                    : null
            ),
            .. Detail.Optional("Coordinates", fit.Data.Crs),
            .. Detail.Optional("Predicted at", surface.NewData is { } sites ? Words.Sites(sites) : null),
            .. Detail.Optional("Threshold", surface.Threshold is double threshold ? Phrase.Exact(threshold) : null),
            .. Detail.Optional(
                "Forecast",
                surface.Ahead is int ahead ? $"{Phrase.Count(ahead, "season")} ahead" : null
            ),
            FitSummary.Outcome(fit.Result).FirstOrDefault(detail => detail.Label == Detail.Seed)
                ?? new(Detail.Seed, "none: the fit itself drew no random numbers"),
            new("Data SHA-256", DataHash.Of(fit.Inputs)),
            new("Version", $"{Product.Name} {Product.Version}"),
        ]);
    }
}
