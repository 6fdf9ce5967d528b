using AutoModels.Data.Tables;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Fitting.Validation;

/// <summary>Cross-validation for a model that has to be fitted again for each fold.</summary>
internal static class HeldOut
{
    /// <param name="predict">
    /// Fits a design whose table lacks the fold's responses, and returns every row's prediction. If it raises one of
    /// the product's errors, the fold is left unscored and counted in a warning.
    /// </param>
    public static HeldOutPredictions ByRefitting(
        SpatialFit fit,
        CrossValidationRequest request,
        Func<Design, Work, double[]> predict,
        Work work
    )
    {
        Design design = fit.Design;
        double[] observed = design.Response(),
            predicted = Vectors.Filled(observed.Length, double.NaN);
        Column[] sources = ResponseColumns(design);
        int[][] folds =
        [
            .. Enumerable
                .Range(0, observed.Length)
                .Where(row => !double.IsNaN(observed[row]))
                .GroupBy(row => request.Folds?[row] ?? row)
                .OrderBy(fold => fold.Key)
                .Select(fold => fold.ToArray()),
        ];
        string?[] failures = new string?[folds.Length];
        work.For("Cross-validating", folds.Length, fold =>
        {
            try
            {
                double[] all = predict(
                    design.On(design.Data.WithColumns(sources.Select(column => column.Without(folds[fold])))),
                    work.Inner()
                );
                Array.ForEach(folds[fold], row => predicted[row] = all[row]);
            }
            catch (AutoModelsException error)
            {
                failures[fold] = error.Message;
            }
        });

        string[] reasons = [.. failures.OfType<string>()];
        if (reasons.Length == folds.Length)
        {
            throw Errors.NoResult(
                "CrossValidationFailed",
                $"The model could not be fitted without any one of the {Phrase.Count(folds.Length, "fold")}. "
                    + $"{reasons.FirstOrDefault()}"
            );
        }

        return new(
            observed,
            predicted,
            Warnings: reasons.Length == 0
                ? null
                :
                [
                    $"The model could not be fitted without {Phrase.Whole(reasons.Length)} of the "
                        + $"{Phrase.Count(folds.Length, "fold")}. The first reason: {reasons[0]}",
                ]
        );
    }

    /// <summary>The error for a fold whose fit failed.</summary>
    public static AutoModelsException NotConverged(string reason = "The fit did not converge.") =>
        Errors.NoResult("NotConverged", reason);

    private static Column[] ResponseColumns(Design design)
    {
        Column[] kept = [.. design.Formula.Covariates.Select(design.Data.Column)];
        Column[] sources =
        [
            .. design.Formula.RequireResponse().Columns().Select(design.Data.Column).Distinct().Except(kept),
        ];
        return sources.Length > 0
            ? sources
            : throw Errors.NotForThisModel(
                $"The response of '{design.Formula}' is made from its own covariates, so it cannot be hidden. "
                    + "Put it in a column of its own."
            );
    }
}
