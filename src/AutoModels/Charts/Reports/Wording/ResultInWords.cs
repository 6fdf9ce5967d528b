using AutoModels.Charts.Findings;
using AutoModels.Density;
using AutoModels.Fitting;
using AutoModels.Numerics;

namespace AutoModels.Charts.Reports.Wording;

/// <summary>
/// What a fit found, for a reader who is no statistician. The first sentence answers the study's own question.
/// </summary>
internal static class ResultInWords
{
    // Persistence and colonisation. What follows them is in the table of effects.
    private const int TurnoverRates = 2;

    /// <summary>The sentences, in paragraphs.</summary>
    public static string[][] Of(FitFindings findings)
    {
        SpatialFit fit = findings.Fit;
        if (!fit.IsValid)
        {
            return
            [
                [
                    "This is not a valid model: no distribution of maps agrees with it, "
                        + "so no conclusion can be drawn from its estimates.",
                    "They are shown only for comparison with a valid fit.",
                ],
            ];
        }

        if (!fit.Converged)
        {
            return
            [
                [
                    "This fit did not converge, so no conclusion can be drawn from it.",
                    "Its estimates, intervals and maps may be far from right. The warnings say what to do.",
                ],
            ];
        }

        int warnings = findings.Warnings.Length;
        string count = warnings == 1 ? "warning" : $"{warnings} warnings";
        IEnumerable<string?>[] paragraphs =
        [
            Runaway(fit),
            Answer(findings),
            findings.Turnover.Take(TurnoverRates),
            [
                .. EffectsInWords.Of(findings.Main, findings.Outcome.IsRate),
                .. DependenceInWords.Of(fit, findings.Outcome),
            ],
            DetectionInWords.Of(findings),
            warnings == 0 ? [] : [$"Read the {count} below before relying on this."],
        ];
        return
        [
            .. paragraphs
                .Select(sentences => sentences.OfType<string>().ToArray())
                .Where(sentences => sentences.Length > 0)
                .DefaultIfEmpty(["The model has no covariates: it describes only the overall level."]),
        ];
    }

    /// <summary>A heading for a report on the fit, in the terms of its question.</summary>
    public static string Title(FitFindings findings)
    {
        Outcome outcome = findings.Outcome;
        string of = outcome.Name is null ? "" : $" of {outcome.Name}";
        return outcome.Kind switch
        {
            OutcomeKind.Density => findings.Densities.Count > 1
                ? "Density of animals, by session"
                : "Density of animals",
            OutcomeKind.Suitability => "Where conditions are suitable",
            OutcomeKind.Occupancy => "Occupancy, allowing for missed detections",
            OutcomeKind.Presence when findings.Seasons is { Forecast: [_, ..] } => $"Forecast of {outcome.Event}",
            OutcomeKind.Presence => outcome.Name is null ? "Distribution" : $"Distribution of {outcome.Event}",
            OutcomeKind.RelativeRisk => $"Relative risk{of}",
            OutcomeKind.Measurement
                when findings.Surface?.Table.Metadata.Note is { Threshold: double threshold } note =>
                $"Where {Words.Predicted(note.Meaning)} is above {Figure.Exact(threshold)}",
            OutcomeKind.Measurement => $"How {outcome.Subject} varies",
            _ => Words.Capital(outcome.Subject),
        };
    }

    private static IEnumerable<string> Runaway(SpatialFit fit) =>
        fit.RunsAway()
            ?
            [
                "This model does not reproduce the data: maps that are drawn from it run away to something quite "
                    + "unlike them.",
                "It must not be used to simulate, to forecast, or to predict anywhere else. "
                    + "What follows describes each site only given its neighbours.",
            ]
            : [];

    private static IEnumerable<string?> Answer(FitFindings findings) =>
        findings.Outcome.Kind switch
        {
            OutcomeKind.Density => DensityInWords.Of(findings),
            OutcomeKind.Suitability =>
            [
                .. MapInWords.Suitability(findings),
                DensityInWords.OfPoints((PointProcessFit)findings.Fit),
            ],
            OutcomeKind.Presence or OutcomeKind.Occupancy => PresenceInWords.Of(findings),
            OutcomeKind.RelativeRisk or OutcomeKind.Rate =>
            [
                Exposure(findings.Fit),
                .. EffectsInWords.RateRatios(findings.Main),
                .. MapInWords.Of(findings),
            ],
            _ =>
            [
                Exposure(findings.Fit),
                .. MapInWords.Of(findings),
                findings.Outcome.LeavesOutZeros ? null : Clumping(findings.Fit),
            ],
        };

    // The variance of a negative binomial count is μ + μ²/θ.
    private static string? Clumping(SpatialFit fit)
    {
        if (fit.Parameters["Theta"] is not { Estimate: < double.PositiveInfinity and double theta })
        {
            return null;
        }

        double mean = Sample.Mean(Sample.Known(fit.Observations()));
        return $"The counts are clumped: where {Figure.Of(mean, 2)} are expected, their variance is about "
            + $"{Figure.Of(1 + (mean / theta), 2)} times that of chance alone. The intervals allow for this.";
    }

    private static string? Exposure(SpatialFit fit) =>
        fit.Parameters[ParameterName.RelativeRisk] is { } risk
            ? $"The risk of the exposed is estimated at {Figure.Estimate(risk)} times that of the unexposed "
                + $"{Figure.Interval(risk)}."
            : null;
}
