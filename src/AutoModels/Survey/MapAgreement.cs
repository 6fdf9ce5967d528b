using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Validation;
using AutoModels.Numerics;

namespace AutoModels.Survey;

/// <summary>
/// How well a fitted map agrees with the truth over some sites. The 2×2 table is the mean over maps drawn from the
/// probabilities, in which surveyed sites keep their observed values.
/// </summary>
public sealed class MapAgreement : IHasWarnings
{
    private MapAgreement(
        SpatialFit fit,
        string sites,
        double[] truth,
        double[] probability,
        IReadOnlyList<string> warnings
    )
    {
        Label = fit.Label;
        Model = fit.Model;
        Method = fit.Method;
        Formula = fit.Formula;
        Sites = sites;
        SiteCount = truth.Length;
        Warnings = [.. warnings];
        double variance = 0;
        foreach ((double present, double p) in truth.Zip(probability))
        {
            TruePositives += present * p;
            FalseNegatives += present * (1 - p);
            FalsePositives += (1 - present) * p;
            TrueNegatives += (1 - present) * (1 - p);
            variance += p * (1 - p);
        }

        (MatchingSd, Auc, BrierScore) = (
            Math.Sqrt(variance) / SiteCount,
            BinaryScores.Auc(truth, probability),
            BinaryScores.Brier(truth, probability)
        );
    }

    /// <summary>"All" or "Unsurveyed".</summary>
    public string Sites { get; }

    public int SiteCount { get; }

    /// <summary>The share of sites at which a drawn map equals the truth.</summary>
    public double Matching => (TruePositives + TrueNegatives) / SiteCount;

    /// <summary>The standard deviation of that share from one drawn map to the next.</summary>
    public double MatchingSd { get; }

    public double? Sensitivity => Share(TruePositives, FalseNegatives);

    public double? Specificity => Share(TrueNegatives, FalsePositives);

    public double? Auc { get; }

    public double BrierScore { get; }

    public double TruePositives { get; }

    public double FalsePositives { get; }

    public double FalseNegatives { get; }

    public double TrueNegatives { get; }

    public string? Label { get; }

    public string Model { get; }

    public string Method { get; }

    public string Formula { get; }

    public string[] Warnings { get; }

    /// <summary>The text that typing the result prints.</summary>
    public string ToSummary()
    {
        static string Score(double? value) => value is double known ? Phrase.Number(known, 3) : "none";
        string[][] cells =
        [
            ["Truly present", Score(TruePositives), Score(FalseNegatives)],
            ["Truly absent", Score(FalsePositives), Score(TrueNegatives)],
        ];
        Detail[] details =
        [
            new("Fit", $"{Formula}, by {Method}"),
            new(nameof(Matching), $"{Score(Matching)} (SD {Phrase.Number(MatchingSd, 2)})"),
            new(
                "Scores",
                $"Sensitivity {Score(Sensitivity)}, Specificity {Score(Specificity)}, Auc {Score(Auc)}, "
                    + $"BrierScore {Score(BrierScore)}"
            ),
        ];
        return new Summary(
            Labels.Prefixed(Label, $"Map agreement at {Sites.ToLowerInvariant()} sites ({Phrase.Whole(SiteCount)})")
        )
            .Add(details)
            .Add(new TextTable(["Mean sites", "Mapped present", "Mapped absent"], cells))
            .ToString();
    }

    public override string ToString() => $"{Sites} sites: matching {Phrase.Number(Matching)}";

    /// <summary>One result for all sites, and one for the unsurveyed sites if there are any.</summary>
    /// <param name="census">The table that holds the truth, which may be the fit's own.</param>
    /// <param name="column">Its column of true values, or null for the fit's response.</param>
    internal static MapAgreement[] Of(SpatialFit fit, SpatialData census, string? column, Work work)
    {
        double[] observed = PresenceFits.Response(fit, "be compared with a map of the truth");
        List<string> warnings = fit.Converged
            ? []
            : ["The fit did not converge, so its map is doubtful. See the fit's Warnings."];
        double[] truth = TrueMap.For(fit, observed, census, column, warnings);
        double[] predicted = Predictions
            .Of(fit, new() { Seed = fit.PredictionSeed }, work)
            .Numbers(ColumnName.Prediction);
        double[] probability = [.. observed.Select((value, site) => double.IsNaN(value) ? predicted[site] : value)];
        if (Array.IndexOf(probability, double.NaN) is >= 0 and int gap)
        {
            throw fit.Design.IsComplete(gap)
                ? Errors.NotForThisModel(
                    $"This fit ({fit.Model}) does not predict every unsurveyed site. "
                        + "Use Invoke-AutoLogisticFit -Method MaximumLikelihood, or Invoke-GibbsMple."
                )
                : Errors.BadData(
                    "MissingCovariate",
                    $"The map needs each unsurveyed site's covariates, but {fit.Design.DescribeGap(gap)}. Fill it in, "
                        + "or remove the row."
                );
        }

        int[] all = [.. Enumerable.Range(0, truth.Length).Where(site => !double.IsNaN(truth[site]))];
        int[] unsurveyed = Array.FindAll(all, site => double.IsNaN(observed[site]));
        if (unsurveyed.Length == 0)
        {
            warnings.Add(
                "The truth covers no unsurveyed site, and surveyed sites keep their observed values, "
                    + "so this says nothing about the model. "
                    + "Hide some sites with Get-SurveySample, or use Invoke-CrossValidation."
            );
        }

        MapAgreement Over(string name, int[] sites) =>
            new(fit, name, Vectors.Gather(truth, sites), Vectors.Gather(probability, sites), warnings);
        return unsurveyed.Length == 0 ? [Over("All", all)] : [Over("All", all), Over("Unsurveyed", unsurveyed)];
    }

    private static double? Share(double right, double wrong) => right + wrong > 0 ? right / (right + wrong) : null;
}
