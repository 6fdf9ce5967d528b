using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Lattice.Conditionals;
using AutoModels.Lattice.Constraints;
using AutoModels.Lattice.Problems;
using AutoModels.Lattice.Simulation;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Counts;

/// <summary>Maximum pseudo-likelihood for the auto-binomial and auto-Poisson models.</summary>
internal static class AutoCountFitter
{
    /// <param name="seed">For the standard errors, which need simulation. Null takes a fixed default.</param>
    public static AutoBinomialFit FitBinomial(
        Design design,
        LatticeOptions options,
        string trials,
        long? seed,
        Work work
    )
    {
        double[] totals = EverySitesTrials(design.Data, trials);
        var problem = new LatticeProblem(design, options, Family.Binomial, work, totals);
        ConditionalRegression regression = Solve(problem, Family.Binomial, totals, ValidRegion.Everything, work);
        FitResult result = problem.Result("Auto-binomial model", "PseudoLikelihood");
        IEnumerable<string> unequal = UnequalSizes.Doubts(
            problem,
            totals,
            $"trials ('{trials}')",
            "-Family Binomial -Trials"
        );
        result = result with
        {
            Details = [new("Trials", trials), .. result.Details],
            Warnings = [.. result.Warnings, .. unequal],
        };
        result = Report(result, problem, regression, Family.Binomial, totals, seed, work);
        return new(result, new(problem.Weights, trials) { RunsAway = result.Warnings.Any(RunawayDoubts.IsOfErrors) });
    }

    /// <inheritdoc cref="FitBinomial"/>
    public static AutoPoissonFit FitPoisson(
        Design design,
        LatticeOptions options,
        bool unconstrained,
        long? seed,
        Work work
    )
    {
        var problem = new LatticeProblem(design, options, Family.Poisson, work);
        var region = ValidRegion.OfCompetition(problem.Weights.Set);
        ConditionalRegression regression = Solve(
            problem,
            Family.Poisson,
            null,
            unconstrained ? ValidRegion.Everything : region,
            work
        );
        bool holds = region.Contains(regression.Dependence);
        string condition = CompetitionDoubts.Condition(problem.Weights.Set);
        FitResult result = problem.Result(
            unconstrained ? "Auto-Poisson model (unconstrained)" : "Auto-Poisson model",
            "PseudoLikelihood",
            (condition, holds)
        );
        IEnumerable<string> unequal = design.Offset is { } offset
            ? UnequalSizes.Doubts(
                problem,
                Array.ConvertAll(offset, Math.Exp),
                "exposures in the offset",
                "with the same formula"
            )
            : [];
        result = result with
        {
            Warnings =
            [
                .. result.Warnings,
                .. CompetitionDoubts.Of(regression, problem.Weights.Set, holds),
                .. unequal,
            ],
        };
        return new(
            Report(result, problem, regression, Family.Poisson, null, seed, work),
            new(problem.Weights, unconstrained, regression.Unconstrained is not null)
        );
    }

    /// <summary>The binomial totals, which an auto-model needs at every site.</summary>
    public static double[] EverySitesTrials(SpatialData data, string trials)
    {
        double[] totals = ResponseChecks.Trials(data, trials);
        int gap = Array.IndexOf(totals, double.NaN);
        return gap < 0
            ? totals
            : throw Errors.BadData(
                "InvalidTrials",
                $"The trials '{trials}' are missing on {data.Where(gap)}. Fill them in, or remove the row."
            );
    }

    private static ConditionalRegression Solve(
        LatticeProblem problem,
        Family family,
        double[]? trials,
        ValidRegion region,
        Work work
    )
    {
        problem.RequireInformative(problem.Autocovariates(problem.Response));
        return new ConditionalRegression(problem, family, problem.Weights.Set, trials, problem.Response, region, work);
    }

    private static FitResult Report(
        FitResult result,
        LatticeProblem problem,
        ConditionalRegression regression,
        Family family,
        double[]? trials,
        long? seed,
        Work work
    )
    {
        var distribution = SiteDistribution.OfCounts(trials);
        double[] predictor = regression.Predictor();
        double Total(Func<double, double, double, double> term) =>
            problem
                .Sites.Select(
                    (site, place) =>
                        term(problem.Response[site], distribution.Mean(predictor[place], site), trials?[site] ?? 1)
                )
                .Sum();
        result = result with
        {
            Converged = regression.Outcome == GlmOutcome.Converged,
            LogPseudoLikelihood = Total((y, mean, total) => total == 0 ? 0 : family.LogProbability(y, mean, total)),
            Deviance = Total((y, mean, total) => family.Deviance(y, mean, total)),
            Warnings = [.. result.Warnings, .. regression.Failure()],
        };
        SquareMatrix information = regression.Information();
        ConditionalModel model = new(problem, regression.Columns, regression.Working, problem.Offset, information);

        // With every η held at 0 the sites are independent, so J = H.
        bool isIndependent = regression.Face.Directions.Length == 0;
        ScoreVariance FindScoreVariance() =>
            isIndependent ? new(information, "") : SimulatedScoreVariance.Of(model, distribution, seed, work);
        result = SandwichErrors.Report(
            result,
            problem,
            regression.Working,
            information,
            FindScoreVariance,
            regression.Face
        );
        const string Plain = "those of the plain Poisson GLM, because Autocovariate is held at 0";
        return isIndependent && result.Covariance is not null ? result with { StandardErrorMethod = Plain } : result;
    }
}
