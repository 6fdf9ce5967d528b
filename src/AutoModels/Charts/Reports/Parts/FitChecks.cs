using System.Xml.Linq;
using AutoModels.Charts.Findings;
using AutoModels.Charts.Maps.Layers;
using AutoModels.Charts.Plots;
using AutoModels.Charts.Reports.Wording;
using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Diagnostics;
using AutoModels.Fitting.Validation;
using AutoModels.Numerics;
using static AutoModels.Charts.Reports.Html;

namespace AutoModels.Charts.Reports.Parts;

/// <summary>The part of a report that shows whether the model suits its data.</summary>
internal sealed class FitChecks(FitFindings findings, ReportMaps maps, Work work)
{
    private const int MostChartsOfAKind = 24;
    private const int MostResidualPanels = 4;
    private const string Borderline = "borderline";
    private readonly SpatialFit fit = findings.Fit;
    private readonly FitCharts charts = new(findings.Fit, work);

    public XElement?[] Content()
    {
        HeldOutPredictions? heldOut =
            fit is ICrossValidator { LeavesOneOut: true } validator && fit.AllowsConclusions()
                ? findings.Attempt("The cross-validation", () =>
                    validator.CrossValidate(new(SpatialBlocks.ByLocation(fit.Data)?.Of, fit.PredictionSeed), work)
                )
                : null;
        Chart[] residuals = findings.Attempt("The residuals", () => heldOut is null ? Fitted() : Validated(heldOut))
            ?? [];
        Chart[] variogram = findings.Attempt("The variogram", () => Drawn(ChartKind.Variogram)) ?? [];
        Chart[] draws = [.. Drawn(ChartKind.Trace), .. Drawn(ChartKind.Posterior), .. Drawn(ChartKind.Bootstrap)];
        return
        [
            Facts([.. Soundness(), .. Detail.Optional("Cross-validation", heldOut is null ? null : Describe(heldOut))]),
            .. Simulated(),
            WarningsInFull(),
            Figures([.. residuals, .. variogram], work),
            draws.Length == 0 ? null : Folded("Charts of the random draws behind the estimates", Figures(draws, work)),
        ];
    }

    private IEnumerable<Detail> Soundness() =>
        [
            new(
                "Valid model",
                !fit.IsValid ? "NO"
                    : fit.RunsAway() ? "in form only: its own maps run away from the data"
                    : "yes"
            ),
            .. fit
                .Result.Details.Where(detail => detail.Label == Detail.Validity)
                .Select(detail => new Detail("Condition", Words.Tidy(detail.Text))),
            new("Converged", fit.Converged ? "yes" : "NO"),
            .. FitSummary.Outcome(fit.Result).Where(detail => detail.Label != Detail.Seed),
        ];

    private XElement?[] Simulated()
    {
        if (findings.Checks is not [_, ..] checks)
        {
            return [];
        }

        static object[] Row(GoodnessOfFit check) =>
            [
                check.Statistic,
                Figure.Of(check.Observed),
                $"{Figure.Of(check.Lower)} to {Figure.Of(check.Upper)}",
                Verdict(check),
            ];
        string borderline = checks.Any(check => Verdict(check) == Borderline)
            ? " A borderline feature lies outside it, but no further than one of several might by chance."
            : "";
        return
        [
            Table("answers", ["Feature of the data", "Found", "Simulated", "Model"], [.. checks.Select(Row)]),
            Note(
                $"{Phrase.Count(checks[0].Simulations, "study", "studies")} were simulated from the model, "
                    + "and 95% of them fell in the range that is shown."
                    + borderline
            ),
        ];
    }

    // A low value has a high p-value only where the test is for high ones alone.
    private static string Verdict(GoodnessOfFit check) =>
        !check.IsAdequate ? "DISAGREES"
        : check.Observed >= check.Lower && check.Observed <= check.Upper ? "agrees"
        : check.PValue > 0.5 ? "low, which is no fault"
        : Borderline;

    private XElement? WarningsInFull() =>
        findings.Warnings.SequenceEqual(WarningsInWords.Of(findings))
            ? null
            : Folded(
                "The warnings in full, for the analyst",
                Tag("ul", findings.Warnings.Select(warning => Tag("li", warning)))
            );

    private Chart[] Drawn(ChartKind kind)
    {
        IReadOnlyList<Chart> all = charts.Kinds.Contains(kind) ? charts.Draw(kind, new()) : [];
        return all.Count <= MostChartsOfAKind
            ? [.. all]
            :
            [
                .. all.Take(MostChartsOfAKind),
                new($"{Phrase.Count(all.Count - MostChartsOfAKind, "more chart")} left out", _ => { }),
            ];
    }

    // A cell of a point pattern mostly holds no point or one, so its residual shows only where the points are.
    // Occupancy is never observed, so it has no residuals to speak of.
    private Chart[] Fitted()
    {
        if (findings.Outcome is { IsDensity: true } or { Kind: OutcomeKind.Occupancy } || findings.Surface is null)
        {
            return [];
        }

        FitMaps own = findings.Surface.Request.Options == PredictionOptions.None ? findings.Surface : charts.Maps;
        SpatialData table = own.Readable;
        if (table.FindColumn(ColumnName.Residual) is null || own.IsFlat)
        {
            return [];
        }

        Chart calibration = CalibrationChart.Of(table) with { Caveat = fit.Caveat() };
        return [calibration, .. ResidualMaps(table, table.Numbers(ColumnName.Residual), "Observed less predicted")];
    }

    private Chart[] Validated(HeldOutPredictions heldOut)
    {
        double[] errors = [.. heldOut.Observed.Zip(heldOut.Predicted, (observed, predicted) => observed - predicted)];
        string response = fit.Design.Formula.RequireResponse().Label();
        return
        [
            CalibrationChart.OfHeldOut(heldOut.Predicted, errors),
            .. ResidualMaps(fit.Data, errors, $"Observed {response} less that predicted from the other samples"),
        ];
    }

    private Chart[] ResidualMaps(SpatialData sites, double[] residuals, string meaning)
    {
        var layer = new MapLayer(sites, "Residuals", residuals)
        {
            Centre = 0,
            Units = meaning,
            Caption = "Large patches of one colour would show a pattern that the model has missed.",
        };
        return sites.XColumn is null || findings.Seasons is not null ? [] : maps.Charts([layer], MostResidualPanels);
    }

    private string Describe(HeldOutPredictions heldOut)
    {
        int[] rows =
        [
            .. Enumerable
                .Range(0, heldOut.Observed.Length)
                .Where(row => double.IsFinite(heldOut.Observed[row] + heldOut.Predicted[row])),
        ];
        double Error(int row) => heldOut.Observed[row] - heldOut.Predicted[row];
        double typical = Math.Sqrt(rows.Sum(row => Error(row) * Error(row)) / rows.Length);
        string scores =
            "Each sample was left out in turn, and predicted from the others. "
            + $"The root mean square error of {fit.Design.Formula.RequireResponse().Label()} "
            + $"is {Figure.Of(typical, 2)}.";
        if (heldOut.Variance is not { } variances)
        {
            return scores;
        }

        int covered = rows.Count(row => Math.Abs(Error(row)) <= Tails.Z95 * Math.Sqrt(variances[row]));
        return $"{scores} The 95% intervals held {Figure.Percent((double)covered / rows.Length)} of the samples.";
    }
}
