using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Lattice.Conditionals;
using AutoModels.Lattice.Problems;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Lattice.Logistic.Pseudo;

/// <summary>
/// A maximum of the pseudo-likelihood, in the problem's basis, with the regression that was last evaluated there.
/// </summary>
internal sealed record PseudoEstimate(
    double[] Working,
    GlmOutcome Outcome,
    TangentRegression Regression,
    string[] Warnings
);

/// <summary>
/// Maximum pseudo-likelihood for presence data. Unless it is centred, it is a logistic regression with each
/// autocovariate as one more column.
/// </summary>
internal static class AutoLogisticPseudoLikelihood
{
    /// <param name="seed">For standard errors that need simulation. Null takes a fixed default.</param>
    public static AutoLogisticFit Fit(
        LatticeProblem problem,
        bool firth,
        long? seed,
        Work work,
        Parameterisation parameterisation = Parameterisation.Traditional
    )
    {
        (double[] working, GlmOutcome outcome, TangentRegression regression, string[] warnings) = Estimate(
            problem,
            parameterisation,
            firth,
            work
        );
        (GlmSolver solver, double[][] columns, double[]? offset) = regression;
        string advice =
            parameterisation == Parameterisation.Centred
                ? "Use -Method Bayes, or remove the term."
                : "Add -Firth for finite estimates, or remove the term.";
        FitResult result = problem.Result(AutoLogisticModel.TitleOf(parameterisation), "PseudoLikelihood");
        result = result with
        {
            Converged = outcome == GlmOutcome.Converged,
            LogPseudoLikelihood = -solver.Deviance / 2,
            Deviance = solver.Deviance,
            Details = firth ? [.. result.Details, FirthSolver.Penalty] : result.Details,
            Warnings =
            [
                .. result.Warnings,
                .. outcome == GlmOutcome.Converged
                    ? warnings
                    : [SolverFailure.Describe(outcome, solver, problem.Basis, problem.Names, advice)],
            ],
        };

        ConditionalModel model = new(problem, columns, working, offset, solver.Information);
        result = SandwichErrors.Report(result, problem, working, solver.Information, () =>
            BinaryScoreVariance.Of(model, seed, work)
        );
        FitResult? runaway = Runaway.Marked(result, model, work);
        return new(runaway ?? result, new(problem.Weights, parameterisation, firth) { RunsAway = runaway is not null });
    }

    public static PseudoEstimate Estimate(
        LatticeProblem problem,
        Parameterisation parameterisation,
        bool firth,
        Work work
    )
    {
        if (parameterisation == Parameterisation.Centred)
        {
            return EstimateCentred(problem, work);
        }

        double[][] autocovariates = problem.Autocovariates(
            parameterisation == Parameterisation.Symmetric
                ? Array.ConvertAll(problem.Response, value => value - 0.5)
                : problem.Response
        );
        problem.RequireInformative(autocovariates);
        double[][] columns = [.. problem.Basis.Columns, .. autocovariates];
        double[] working = new double[columns.Length];
        var solver = new GlmSolver(new LogitFamily(), columns, problem.FittedResponse, problem.Offset, null, work);
        GlmOutcome outcome = firth
            ? new FirthSolver(columns, problem.FittedResponse, problem.Offset, null, work).Solve(working)
            : solver.Solve(working);
        if (firth)
        {
            solver.Evaluate(working);
        }

        return new(working, outcome, new(solver, columns, problem.Offset), []);
    }

    private static PseudoEstimate EstimateCentred(LatticeProblem problem, Work work)
    {
        var terms = new BinaryTerms(problem, Parameterisation.Centred);
        PseudoEstimate symmetric = Estimate(problem, Parameterisation.Symmetric, false, work);
        List<Minimum> maxima = CentredMaxima.Find(
            terms,
            symmetric.Outcome == GlmOutcome.Converged ? symmetric.Working : new double[terms.Size],
            work
        );
        double[] working = maxima[0].Point;
        TangentRegression tangent = new CentredPseudoLikelihood(terms, work).Tangent(working);
        GlmOutcome outcome = tangent.Solver.Solve([.. working]);
        if (outcome == GlmOutcome.Converged)
        {
            tangent.Solver.Evaluate(working);
            outcome = maxima[0].Converged ? outcome : GlmOutcome.NotConverged;
        }

        return new(working, outcome, tangent, maxima.Count > 1 ? [CentredMaxima.Describe(problem, maxima)] : []);
    }
}
