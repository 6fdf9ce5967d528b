using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Numerics;

namespace AutoModels.Lattice;

/// <summary>Maximum pseudo-likelihood for presence data: a logistic regression with the autocovariate as one more column.</summary>
internal static class AutoLogisticPseudoLikelihood
{
    /// <param name="seed">For standard errors that need simulation. Null takes a fixed default.</param>
    public static AutoLogisticFit Fit(LatticeProblem problem, bool firth, long? seed, Work work)
    {
        double[] autocovariate = problem.AtSites(problem.Weights.Matrix.Multiply(problem.Response));
        problem.RequireInformative(autocovariate);
        double[][] columns = [.. problem.Basis.Columns, autocovariate];
        double[] working = new double[columns.Length];
        var solver = new GlmSolver(new LogitFamily(), columns, problem.FittedResponse, problem.Offset, null, work);
        GlmOutcome outcome = firth ? new FirthSolver(columns, problem.FittedResponse, problem.Offset, null, work).Solve(working) : solver.Solve(working);
        if (firth)
        {
            solver.Evaluate(working);
        }

        FitResult result = problem.Result("Autologistic model (traditional)", "PseudoLikelihood");
        result = result with
        {
            Converged = outcome == GlmOutcome.Converged,
            LogPseudoLikelihood = -solver.Deviance / 2,
            Deviance = solver.Deviance,
            Details = firth ? [.. result.Details, new("Penalty", "Firth's, which keeps estimates finite")] : result.Details,
            Warnings = outcome == GlmOutcome.Converged ? result.Warnings
                : [.. result.Warnings, SolverFailure.Describe(outcome, solver, problem.Basis, problem.Names, "Add -Firth for finite estimates, or remove the term.")],
        };

        ScoreVariance FindScoreVariance()
        {
            double[] predictor = problem.Offset is null ? new double[autocovariate.Length] : [.. problem.Offset];
            for (int term = 0; term < columns.Length; term++)
            {
                Vectors.AddScaled(predictor, working[term], columns[term]);
            }

            return BinaryScoreVariance.Of(new(problem, columns, predictor, working[^1], solver.Information), seed, work);
        }

        return new(SandwichErrors.Report(result, problem, working, solver.Information, FindScoreVariance), new(problem.Weights, Parameterisation.Traditional, firth));
    }
}
