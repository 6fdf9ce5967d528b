using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Lattice.Logistic.Pseudo;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Lattice.Problems;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Likelihood;

/// <summary>Monte Carlo maximum likelihood for presence data.</summary>
internal static class AutoLogisticLikelihood
{
    public static AutoLogisticFit Fit(
        LatticeProblem problem,
        Parameterisation parameterisation,
        SamplerChoice choice,
        long seed,
        Work work
    )
    {
        var terms = new BinaryTerms(problem, parameterisation);
        PseudoEstimate start = AutoLogisticPseudoLikelihood.Estimate(problem, parameterisation, false, work);
        bool started = start.Outcome == GlmOutcome.Converged;
        var draws = new JointDraws(terms, new(problem.Weights), choice, work);
        double precision = terms.SiteCount > 100_000 ? 0.03 : 0.01;
        LikelihoodMaximum found = new LikelihoodSearch(terms, draws, terms.Observed, seed, work).Run(
            started ? start.Working : new double[terms.Size],
            precision
        );
        double[] estimates = problem.Basis.ToOriginal(found.Working);
        FitResult result = problem.Result(
            AutoLogisticModel.TitleOf(parameterisation),
            nameof(AutoLogisticMethod.MaximumLikelihood)
        );
        result = result with
        {
            Seed = seed,
            Details =
            [
                .. result.Details,
                new(
                    "Monte Carlo",
                    $"{Phrase.Whole(found.Sample.Count)} {choice.Describe()}, "
                        + $"after {Phrase.Whole(found.Draws - found.Sample.Count)} to find the way"
                ),
            ],
            Warnings = [.. result.Warnings, .. started ? start.Warnings : [], .. choice.Warnings()],
        };
        var state = new AutoLogisticState(problem.Weights, parameterisation, false) { Sampler = choice };
        if (found is not { Covariance: { } workingCovariance, Noise: { } workingNoise })
        {
            return new(Unconverged(result, problem, estimates), state);
        }

        (SquareMatrix covariance, SquareMatrix noise) = (
            problem.Basis.ToOriginal(workingCovariance),
            problem.Basis.ToOriginal(workingNoise)
        );
        (double logLikelihood, double error) = PathSampling.LogLikelihood(
            terms,
            draws,
            found.Working,
            found.Sample,
            JointDraws.Stream(seed, -1)
        );
        result = result with
        {
            Coefficients =
            [
                .. Coefficient
                    .Wald(problem.Names, estimates, covariance)
                    .Select((row, term) => row with { MonteCarloError = noise.Deviation(term) }),
            ],
            Covariance = covariance,
            StandardErrorMethod =
                "inverse Hessian of the Monte Carlo "
                + $"log-likelihood{(choice.GibbsSweeps is null ? "" : " (approximate)")}",
            LogLikelihood = logLikelihood,
            LogLikelihoodError = error,
            Criterion = Criterion.Aic(logLikelihood, terms.Size),
        };
        return new(result, state);
    }

    private static FitResult Unconverged(FitResult result, LatticeProblem problem, double[] estimates) =>
        result with
        {
            Coefficients = Coefficient.Wald(problem.Names, estimates, null),
            Converged = false,
            StandardErrorMethod = FitResult.NoErrorsUnconverged,
            Warnings =
            [
                .. result.Warnings,
                "The fit did not converge: no maximum of the likelihood was found. "
                    + "There is none when a term separates presences from absences, "
                    + "or when no two presences are neighbours. "
                    + "Do not use these estimates. Try a simpler formula, or -Method Bayes.",
            ],
        };
}
