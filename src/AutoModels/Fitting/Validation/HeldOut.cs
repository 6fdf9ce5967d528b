using AutoModels.Data.Columns;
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
        void Predict(int fold, Work inner)
        {
            Design hidden = design.On(design.Data.WithColumns(sources.Select(column => column.Without(folds[fold]))));
            double[] all = predict(hidden, inner);
            Array.ForEach(folds[fold], row => predicted[row] = all[row]);
        }

        return new(observed, predicted, Warnings: EachFold(folds.Length, Predict, work));
    }

    /// <summary>Runs each fold. One that raises an error of the product's is counted in a warning.</summary>
    public static string[] EachFold(int count, Action<int, Work> predict, Work work)
    {
        string?[] failures = new string?[count];
        work.For("Cross-validating", count, fold =>
        {
            try
            {
                predict(fold, work.Inner());
            }
            catch (AutoModelsException error)
            {
                failures[fold] = error.Message;
            }
        });

        string[] reasons = [.. failures.OfType<string>()];
        if (reasons.Length == count)
        {
            throw Errors.NoResult(
                "CrossValidationFailed",
                $"The model could not be fitted without any one of the {Phrase.Count(count, "fold")}. "
                    + $"{reasons.FirstOrDefault()}"
            );
        }

        return reasons.Length == 0
            ? []
            :
            [
                $"The model could not be fitted without {Phrase.Whole(reasons.Length)} of the "
                    + $"{Phrase.Count(count, "fold")}. The first reason: {reasons[0]}",
            ];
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
