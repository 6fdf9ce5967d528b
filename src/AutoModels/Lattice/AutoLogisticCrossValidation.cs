using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Validation;
using AutoModels.Formulas;
using AutoModels.Lattice.Simulation;
using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice;

/// <summary>
/// Predicts a block without its responses. The refit leaves out the block and every site that neighbours it, and the block is
/// then drawn given the sites outside, so no hidden value enters a coefficient or an autocovariate.
/// </summary>
internal static class AutoLogisticCrossValidation
{
    public static HeldOutPredictions Run(AutoLogisticFit fit, CrossValidationRequest request, Work work)
    {
        fit.RequireValid();
        fit.Design.RequireComplete("Cross-validation");
        if (fit.State.Probabilities is not null)
        {
            throw Errors.NotForThisModel(
                "A Bayesian fit to a partial survey cannot be cross-validated. Cross-validate the same model from Invoke-GibbsMple.");
        }

        int approximate = 0;
        double[] Predict(Design hidden, Work inner)
        {
            AutoLogisticModel model = Refit(fit, hidden, inner);
            double[] Means(Sampler sampler) => SimulatedMeans.Of(model, new() { Seed = request.Seed, Sampler = sampler }, inner).Numbers(ColumnName.Prediction);
            try
            {
                return Means(Sampler.Perfect);
            }
            catch (AutoModelsException error) when (error.Id == "DependenceTooStrong")
            {
                Interlocked.Increment(ref approximate);
                return Means(Sampler.Gibbs);
            }
        }

        HeldOutPredictions held = HeldOut.ByRefitting(fit, request, Predict, work);
        List<string> warnings = [.. held.Warnings ?? []];
        if (fit.Method != nameof(AutoLogisticMethod.PseudoLikelihood))
        {
            warnings.Add($"Each fold was refitted by pseudo-likelihood, so the scores judge the model and not -Method {fit.Method}.");
        }

        if (approximate > 0)
        {
            warnings.Add($"In {Phrase.Count(approximate, "fold")} dependence was too strong for the perfect sampler, "
                + "so the predictions come from approximate Gibbs draws.");
        }

        return held with { Warnings = warnings };
    }

    private static AutoLogisticModel Refit(AutoLogisticFit fit, Design hidden, Work work)
    {
        var weights = new NeighbourhoodWeight(hidden.Data, fit.Neighbourhood.Matrix, fit.Neighbourhood.Origin);
        var problem = new LatticeProblem(hidden, new() { Neighbourhood = weights, Missing = MissingResponses.Drop }, Presence.CheckResponse, work);
        PseudoEstimate estimate = AutoLogisticPseudoLikelihood.Estimate(problem, fit.Parameterisation, fit.State.Firth, work);
        return estimate.Outcome == GlmOutcome.Converged
            ? new(hidden, weights, fit.Parameterisation, problem.Basis.ToOriginal(estimate.Working))
            : throw Errors.NoResult(
                "NotConverged",
                SolverFailure.Describe(estimate.Outcome, estimate.Regression.Solver, problem.Basis, problem.Names, "Add -Firth, or remove the term."));
    }
}
