using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Lattice.Logistic.Pseudo;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Lattice.Problems;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Likelihood;

/// <summary>Monte Carlo maximum likelihood for presence data.</summary>
internal static class AutoLogisticLikelihood
{
    private const string NoMaximum =
        "The fit did not converge: no maximum of the likelihood was found. "
        + "There is none when a term separates presences from absences, "
        + "or when no two presences are neighbours. "
        + "Do not use these estimates. Try a simpler formula, or -Method Bayes.";

    public static AutoLogisticFit Fit(
        LatticeProblem problem,
        Parameterisation parameterisation,
        SamplerChoice choice,
        long seed,
        Work work
    )
    {
        var terms = new BinaryTerms(problem, parameterisation, problem.FillsMissing);
        var draws = new JointDraws(terms, new(problem.Weights), choice, work);
        var surface = new SimulatedSurface(terms, draws, Evidence.OfSurvey(terms), seed, work);
        FitResult outline = problem.Result(
            AutoLogisticModel.TitleOf(parameterisation),
            nameof(AutoLogisticMethod.MaximumLikelihood)
        );
        outline = outline with { Seed = seed, Details = [.. outline.Details, .. HiddenDoubts.Unsurveyed(terms)] };
        var state = new AutoLogisticState(problem.Weights, parameterisation, false) { Sampler = choice };
        if (surface.Evidence.IsCensus)
        {
            return new(OfCensus(outline, surface), state);
        }

        HiddenEstimate estimate = HiddenLikelihood.Estimate(outline, surface);
        return new(estimate.Result, state with { Probabilities = estimate.ProbabilitiesWhereComplete(problem.Design) });
    }

    /// <summary>The result with the estimates at a maximum, their Wald limits and the log-likelihood.</summary>
    public static FitResult Report(FitResult outline, SimulatedSurface surface, LikelihoodMaximum found)
    {
        JointBasis basis = surface.Basis;
        SamplerChoice choice = surface.Draws.Choice;
        SquareMatrix? covariance = found.Covariance is null ? null : basis.ToOriginal(found.Covariance);
        SquareMatrix? noise = found.Noise is null ? null : basis.ToOriginal(found.Noise);
        Coefficient[] rows =
        [
            .. Coefficient
                .Wald(basis.Names, basis.ToOriginal(found.Working), covariance)
                .Select((row, term) => row with { MonteCarloError = noise?.Deviation(term) }),
        ];
        string kind = surface.Evidence.IsCensus
            ? choice.Describe()
            : $"pairs of maps, in runs from {choice.Describe()}";
        string effort =
            $"{Phrase.Whole(found.Sample.Count)} {kind}, "
            + $"after {Phrase.Whole(surface.Drawn - found.Sample.Count)} to find the way";
        FitResult result = outline.WithRows(rows, basis.MapSize) with
        {
            Details = [.. outline.Details, new("Monte Carlo", effort)],
            Warnings = [.. outline.Warnings, .. choice.Warnings()],
        };
        if (found.End == SearchEnd.Lost)
        {
            return Unconverged(result, NoMaximum);
        }

        (double logLikelihood, double error) = PathSampling.LogLikelihood(surface, found);
        return result with
        {
            Covariance = covariance is null ? null : InformationMatrix.Block(covariance, ..basis.MapSize),
            StandardErrorMethod =
                "inverse Hessian of the Monte Carlo "
                + $"log-likelihood{(choice.GibbsSweeps is null ? "" : " (approximate)")}",
            LogLikelihood = logLikelihood,
            LogLikelihoodError = error,
            Criterion = Criterion.Aic(logLikelihood, basis.Size),
        };
    }

    public static FitResult Unconverged(FitResult result, string reason) =>
        result with
        {
            Converged = false,
            StandardErrorMethod = FitResult.NoErrorsUnconverged,
            Warnings = [.. result.Warnings, reason],
        };

    private static FitResult OfCensus(FitResult outline, SimulatedSurface surface)
    {
        BinaryTerms terms = surface.Terms;
        PseudoEstimate start = AutoLogisticPseudoLikelihood.Estimate(
            terms.Problem,
            terms.Parameterisation,
            false,
            surface.Work
        );
        bool started = start.Outcome == GlmOutcome.Converged;
        LikelihoodMaximum found = new LikelihoodSearch(surface).Run(
            started ? start.Working : new double[terms.Size],
            terms.SiteCount > 100_000 ? 0.03 : 0.01
        );
        return Report(
            outline with
            {
                Warnings = [.. outline.Warnings, .. started ? start.Warnings : []],
            },
            surface,
            found
        );
    }
}
