using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting.Capabilities;
using AutoModels.Numerics;

namespace AutoModels.Fitting.Validation;

/// <summary>
/// How well a model predicts responses that were hidden from it. A score with no meaning for the model is null.
/// </summary>
public sealed class CrossValidation : IHasWarnings
{
    /// <param name="blocks">Null when one site was left out at a time.</param>
    internal CrossValidation(SpatialFit fit, SpatialBlocks? blocks, HeldOutPredictions held, long seed)
    {
        int[] known = [.. Enumerable.Range(0, held.Observed.Length).Where(row => !double.IsNaN(held.Observed[row]))];
        int[] scored = Array.FindAll(known, row => double.IsFinite(held.Predicted[row]));
        if (scored.Length == 0)
        {
            throw Errors.NoResult(
                "CrossValidationFailed",
                $"No site could be predicted without its response. {string.Join(' ', held.Warnings ?? [])}".TrimEnd()
            );
        }

        double[] residuals = [.. held.Observed.Select((value, row) => value - held.Predicted[row])],
            errors = Vectors.Gather(residuals, scored);
        Label = fit.Label;
        Model = fit.Model;
        Formula = fit.Formula;
        Neighbourhood = fit.Weights?.Description;
        Method = blocks?.Description ?? "leave-one-out";
        Seed = seed;
        SiteCount = scored.Length;
        FoldCount = blocks is null ? scored.Length : scored.DistinctBy(row => blocks.Of[row]).Count();
        Rmse = Math.Sqrt(errors.Average(error => error * error));
        MeanAbsoluteError = errors.Average(Math.Abs);
        MeanError = errors.Average();

        double[] observed = Vectors.Gather(held.Observed, scored),
            predicted = Vectors.Gather(held.Predicted, scored);
        Auc = held.Auc;
        if (
            held.Auc is null
            && Array.TrueForAll(observed, value => value is 0 or 1)
            && Array.TrueForAll(predicted, value => value is >= 0 and <= 1)
        )
        {
            Auc = BinaryScores.Auc(observed, predicted);
            BrierScore = BinaryScores.Brier(observed, predicted);
            LogLoss = BinaryScores.LogLoss(observed, predicted);
        }

        List<Column> columns =
        [
            Column.OfNumbers(ColumnName.Prediction, held.Predicted),
            Column.OfNumbers(ColumnName.Residual, residuals),
        ];
        if (held.Variance is { } variance)
        {
            double[] squaredZ = Array.ConvertAll(scored, row => residuals[row] * residuals[row] / variance[row]);
            MeanSquaredZScore = squaredZ.Average();
            Coverage = squaredZ.Average(z => z <= Tails.Z95 * Tails.Z95 ? 1.0 : 0);
            columns.Add(Column.OfNumbers(ColumnName.Variance, variance));
        }

        columns.Add(Column.OfNumbers("Fold", [.. residuals.Select((_, row) => 1.0 + (blocks?.Of[row] ?? row))]));
        Table = fit.Data.WithResults(columns);
        List<string> warnings = [.. held.Warnings ?? [], .. Table.Warnings];
        if (scored.Length < known.Length)
        {
            warnings.Add(
                $"{Phrase.Whole(known.Length - scored.Length)} of {Phrase.Count(known.Length, "response")} "
                    + "could not be predicted, and "
                    + $"the scores leave them out. The first is on {fit.Data.Where(known.Except(scored).First())}."
            );
        }

        Warnings = [.. warnings];
    }

    public string? Label { get; }

    public string Model { get; }

    public string Formula { get; }

    /// <summary>The fit's, if it has one.</summary>
    public string? Neighbourhood { get; }

    /// <summary>How the sites were held out.</summary>
    public string Method { get; }

    public int FoldCount { get; }

    /// <summary>The sites that were scored.</summary>
    public int SiteCount { get; }

    public double Rmse { get; }

    public double MeanAbsoluteError { get; }

    /// <summary>The mean of observed less predicted.</summary>
    public double MeanError { get; }

    public double? Auc { get; }

    public double? BrierScore { get; }

    public double? LogLoss { get; }

    /// <summary>
    /// The mean of squared error over prediction variance, which is near 1 when the variances are right.
    /// </summary>
    public double? MeanSquaredZScore { get; }

    /// <summary>The share of responses within their 95% prediction limits.</summary>
    public double? Coverage { get; }

    /// <summary>The sites, with their held-out Prediction, Residual and Fold.</summary>
    public SpatialData Table { get; }

    public long Seed { get; }

    public string[] Warnings { get; }

    /// <summary>The text that typing the result prints.</summary>
    public string ToSummary()
    {
        (string Name, double? Value)[] scores =
        [
            (nameof(Rmse), Rmse),
            (nameof(MeanAbsoluteError), MeanAbsoluteError),
            (nameof(MeanError), MeanError),
            (nameof(Auc), Auc),
            (nameof(BrierScore), BrierScore),
            (nameof(LogLoss), LogLoss),
            (nameof(MeanSquaredZScore), MeanSquaredZScore),
            (nameof(Coverage), Coverage),
        ];
        return new Summary("Cross-validation")
            .Add([
                .. Detail.Optional("Label", Label),
                new("Model", Model),
                new("Formula", Formula),
                .. Detail.Optional(Detail.Neighbourhood, Neighbourhood),
            ])
            .Add(new Detail("Held out", $"{Method}; {Phrase.Count(SiteCount, "site")} scored"))
            .Add(
                new TextTable(
                    ["Score", "Value"],
                    scores
                        .Where(score => score.Value is not null)
                        .Select(score => new[] { score.Name, Phrase.Number(score.Value!.Value) })
                )
            )
            .AddWarnings(Warnings)
            .ToString();
    }

    public override string ToString() => $"{Formula}: RMSE {Phrase.Number(Rmse)} ({Method})";
}
