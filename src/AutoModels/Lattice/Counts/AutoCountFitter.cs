using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Lattice.Conditionals;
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
        ConditionalRegression regression = Solve(problem, Family.Binomial, totals, null, work);
        FitResult result = problem.Result("Auto-binomial model", "PseudoLikelihood");
        result = result with { Details = [new("Trials", trials), .. result.Details] };
        return new(
            Report(result, problem, regression, Family.Binomial, totals, seed, work),
            new(problem.Weights, trials)
        );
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
        var range = ValidRange.OfCompetition(problem.Weights.Matrix);
        ConditionalRegression regression = Solve(problem, Family.Poisson, null, unconstrained ? null : range, work);
        bool holds = range.Contains(regression.Working[problem.Layout.SoleDependence]);
        const string WayOn = "For counts that cluster, use Invoke-SpatialGlmmFit.";
        string? warning =
            regression.Unconstrained is double wanted
                ? "The constraint binds. Neighbouring counts are alike (unconstrained, "
                    + $"Autocovariate would be {Phrase.Number(wanted, 3)}), "
                    + "but an auto-Poisson model can describe only competition. "
                    + "So Autocovariate is 0, and this is the plain Poisson GLM, "
                    + $"whose standard errors ignore the clustering and are likely to be too small. {WayOn}"
            : holds ? null
            : "This unconstrained fit is not a valid model: with neighbours that raise each other's counts, "
                + "the counts grow without limit. "
                + $"It has no standard errors. {WayOn}";
        string condition =
            range.Lower < 0
                ? "Autocovariate must be 0 or less (competition only)"
                : "Autocovariate times each weight must be 0 or less (competition only)";
        FitResult result = problem.Result(
            unconstrained ? "Auto-Poisson model (unconstrained)" : "Auto-Poisson model",
            "PseudoLikelihood",
            (condition, holds)
        );
        result = result with { Warnings = warning is null ? result.Warnings : [.. result.Warnings, warning] };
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
        ValidRange? range,
        Work work
    )
    {
        problem.RequireInformative(problem.Autocovariates(problem.Response));
        return new ConditionalRegression(problem, family, problem.Weights.Set, trials, problem.Response, range, work);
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
        SquareMatrix information = regression.Solver.Information;
        return regression.Unconstrained is null
            ? SandwichErrors.Report(result, problem, regression.Working, information, () =>
                SimulatedScoreVariance.Of(
                    new(problem, regression.Columns, predictor, regression.Dependence, information),
                    distribution,
                    seed,
                    work
                )
            )
            : AsIndependent(result, problem, regression.Working, information);
    }

    // With η held at 0 the sites are independent, so J = H for the other terms.
    private static FitResult AsIndependent(
        FitResult result,
        LatticeProblem problem,
        double[] working,
        SquareMatrix information
    )
    {
        SquareMatrix padded = SquareMatrix.Of(working.Length, (i, j) => Math.Max(i, j) < information.Size
                ? information[i, j]
            : i == j ? 1
            : 0);
        result = SandwichErrors.Report(result, problem, working, padded, () =>
            new(SquareMatrix.Of(working.Length, (i, j) => i < information.Size ? padded[i, j] : 0), "")
        );
        return result with
        {
            Coefficients =
            [
                .. result.Coefficients.Take(problem.Layout.Effects),
                .. problem.Weights.Set.Names.Select(name => new Coefficient(name, 0)),
            ],
            StandardErrorMethod = result.Covariance is null
                ? result.StandardErrorMethod
                : "those of the plain Poisson GLM, because Autocovariate is held at 0",
        };
    }
}
