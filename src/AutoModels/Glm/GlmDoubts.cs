using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Responses;
using AutoModels.Glm.Counts;

namespace AutoModels.Glm;

/// <summary>The warnings of a GLM.</summary>
internal static class GlmDoubts
{
    public static IEnumerable<string> Of(GlmProblem problem, GlmEstimate estimate)
    {
        if (HasMeansOnEdge(problem, estimate))
        {
            yield return $"With the {problem.Model.Link} link some fitted means lie on the edge of what is possible, "
                + "where estimates and errors cannot be trusted. "
                + $"Use -Link {problem.Model.Family.Links()[0]}.";
        }

        if (estimate.Outcome != GlmOutcome.Converged)
        {
            yield return SolverFailure.Describe(
                estimate.Outcome,
                estimate.Solver,
                problem.Basis,
                problem.Basis.Names,
                "Remove the term, or merge its levels."
            );
        }
        else if (estimate.RiskIsUnbounded)
        {
            yield return $"The relative risk of '{problem.ExposureName}' runs off to "
                + $"{(estimate.LogRisk > 0 ? "infinity" : "0")}, so the fit did not converge. "
                + "The rates change with the exposed share more steeply than any individual risk can explain. "
                + "Look for a confounder.";
        }
        else if (Overdispersion(problem, estimate) is { } warning)
        {
            yield return warning;
        }
    }

    public static IEnumerable<string> OfTheta(ThetaProfile? profile) =>
        profile switch
        {
            { Best.Converged: true, Best.Theta: double.PositiveInfinity } =>
            [
                $"The counts show no overdispersion, so {ThetaProfile.Name} is infinite and this is the Poisson fit. "
                    + "Use -Family Poisson.",
            ],
            { Best.Converged: true, Vanishes: true } =>
            [
                $"{ThetaProfile.Name} runs to 0, because the counts are more skewed than any negative binomial. "
                    + "The intercept then means nothing, but the other terms and the predicted means hold.",
            ],
            _ => [],
        };

    /// <summary>A warning if counts vary more than a family without a dispersion of its own allows.</summary>
    public static string? Overdispersion(GlmProblem problem, GlmEstimate estimate, bool isBayes = false)
    {
        Family family = problem.Model.Family;
        bool canShow =
            family == Family.Poisson || (family == Family.Binomial && problem.TotalTrials > problem.Sites.Length);
        double dispersion = canShow ? estimate.Dispersion() : 1;
        string cure = (family == Family.Poisson, isBayes) switch
        {
            _ when problem.Model.ZeroTruncated => "-Family NegativeBinomial",
            (true, false) => "-Family NegativeBinomial or QuasiPoisson, or Invoke-SpatialGlmmFit",
            (true, true) => "-Family NegativeBinomial, or Invoke-SpatialGlmmFit",
            (false, false) => "-Family QuasiBinomial, or Invoke-SpatialGlmmFit",
            (false, true) => "Invoke-SpatialGlmmFit",
        };
        return dispersion > Math.Max(1.5, 1 + (4 * Math.Sqrt(2.0 / problem.Freedom)))
            ? $"The counts vary {Phrase.Number(dispersion, 2)} times as much as a {family} "
                + $"model allows, so its standard errors are too small. Use {cure}."
            : null;
    }

    private static bool HasMeansOnEdge(GlmProblem problem, GlmEstimate estimate)
    {
        Family family = problem.Model.Family;
        bool IsOnEdge(double predictor, int row)
        {
            double trials = problem.Trials?[row] ?? 1;
            double scale = family.IsBinomial() ? estimate.Law.Mean(predictor, trials) : 1;
            return !(estimate.Law.Variance(predictor, trials) > 1e-5 * scale);
        }

        bool bounded =
            family != Family.Normal && problem.Model.Link == (family.IsBinomial() ? Link.Log : Link.Identity);
        return bounded && estimate.Predictor.Where(IsOnEdge).Any();
    }
}
