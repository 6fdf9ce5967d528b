using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Validation;
using AutoModels.Formulas;
using AutoModels.Lattice.Simulation;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Conditionals;

/// <summary>
/// Predicts a block without its responses. The refit is by pseudo-likelihood, and leaves out the block and every site
/// that neighbours it. The block is then drawn given the sites outside, so no hidden value enters a coefficient or an
/// autocovariate.
/// </summary>
internal static class LatticeCrossValidation
{
    /// <param name="refit">The model at the estimate from a table that lacks a block's responses.</param>
    /// <param name="draws">The maps behind each block's predictions, or null for the default.</param>
    public static HeldOutPredictions Run(
        LatticeFit fit,
        CrossValidationRequest request,
        Func<Design, Work, AutoModel> refit,
        int? draws,
        Work work
    )
    {
        fit.Design.RequireComplete("Cross-validation");
        return Predict(fit, request, refit, draws, work);
    }

    /// <summary>The same without the check of covariates. A fold whose refit is null gets no predictions.</summary>
    public static HeldOutPredictions Predict(
        LatticeFit fit,
        CrossValidationRequest request,
        Func<Design, Work, AutoModel?> refit,
        int? draws,
        Work work
    )
    {
        fit.RequireValid();
        int approximate = 0;
        double[] PredictFold(Design hidden, Work inner)
        {
            if (refit(hidden, inner) is not { } model)
            {
                return Vectors.Filled(hidden.Data.SiteCount, double.NaN);
            }

            double[] Means(Sampler? sampler) =>
                SimulatedMeans
                    .Of(
                        model,
                        new()
                        {
                            Seed = request.Seed,
                            Count = draws,
                            Sampler = sampler,
                        },
                        inner
                    )
                    .Numbers(ColumnName.Prediction);
            try
            {
                return Means(null);
            }
            catch (AutoModelsException error) when (error.Id == "DependenceTooStrong")
            {
                Interlocked.Increment(ref approximate);
                return Means(Sampler.Gibbs);
            }
        }

        HeldOutPredictions held = HeldOut.ByRefitting(fit, request, PredictFold, work);
        List<string> warnings = [.. held.Warnings ?? []];
        if (fit.LogPseudoLikelihood is null)
        {
            warnings.Add(
                "Each fold was refitted by pseudo-likelihood, "
                    + $"so the scores judge the model and not -Method {fit.Method}."
            );
        }

        if (approximate > 0)
        {
            warnings.Add(
                $"In {Phrase.Count(approximate, "fold")} dependence was too strong for the perfect sampler, "
                    + "so the predictions come from approximate Gibbs draws."
            );
        }

        return held with
        {
            Warnings = warnings,
        };
    }
}
