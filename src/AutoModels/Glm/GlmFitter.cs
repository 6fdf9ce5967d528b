using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Numerics.Dense;
using MathNet.Numerics.Distributions;

namespace AutoModels.Glm;

/// <summary>Fits a GLM, and reports it as R does: with t tests where the dispersion is estimated.</summary>
internal static class GlmFitter
{
    private const string Dispersion = "Dispersion";

    public static GlmFit Fit(Design design, GlmState model, Work work)
    {
        var problem = new GlmProblem(design, model, work);
        var estimate = new GlmEstimate(problem, problem.Response, work);
        (Family family, double[] y, double[] means) = (model.Family, problem.Response, estimate.Means);
        double deviance = y.Select((value, site) => family.Deviance(value, means[site], problem.Trials?[site] ?? 1))
            .Sum();
        if (family == Family.Normal)
        {
            ResponseChecks.RequireResidualVariation(design, y, deviance);
        }

        bool scaled = family == Family.Normal || family.IsQuasi();
        int freedom = y.Length - problem.Names.Length;
        SquareMatrix? covariance =
            estimate.Converged && estimate.Information.Inverse() is { } inverse
                ? problem.Basis.ToOriginal((scaled ? estimate.Dispersion : 1) * inverse)
                : null;
        Coefficient[] coefficients =
        [
            .. Coefficient
                .Wald(problem.Names, problem.Basis.ToOriginal(estimate.Working), covariance)
                .Select(row => scaled ? row.WithDegrees(freedom) : row),
        ];
        double? logLikelihood =
            family.IsQuasi() ? null
            : family == Family.Normal ? -y.Length / 2.0 * (Math.Log(2 * Math.PI * deviance / y.Length) + 1)
            : y.Select((value, site) => family.LogProbability(value, means[site], problem.Trials?[site] ?? 1)).Sum();
        FitResult result = problem.Result(
            $"Generalised linear model ({family}, {model.Link.ToString().ToLowerInvariant()} link)",
            family.IsQuasi() ? "QuasiLikelihood" : "MaximumLikelihood",
            new Detail(Detail.Validity, "sites are independent, so the model always exists")
        );
        result = result with
        {
            Coefficients = coefficients,
            Parameters =
            [
                .. Parameters(model, coefficients.ElementAtOrDefault(problem.Basis.Size), estimate.Dispersion, freedom),
            ],
            Covariance = covariance,
            StandardErrorMethod = covariance is null
                ? FitResult.NoErrorsUnconverged
                : $"from the information{(family.IsQuasi() ? " and the dispersion" : "")}, "
                    + "assuming that sites are independent",
            Converged = estimate.Converged,
            Warnings = [.. result.Warnings, .. Doubts(problem, estimate, freedom)],
            LogLikelihood = logLikelihood,
            Deviance = deviance,
            Criterion =
                estimate.Converged && logLikelihood is double value
                    ? Criterion.Aic(value, coefficients.Length + (scaled ? 1 : 0))
                    : null,
        };
        return new(result, model);
    }

    private static IEnumerable<Coefficient> Parameters(
        GlmState model,
        Coefficient? logRisk,
        double dispersion,
        int freedom
    )
    {
        if (logRisk is not null)
        {
            static double? Exp(double? value) => value is double known ? Math.Exp(known) : null;
            yield return new(ParameterName.RelativeRisk, Math.Exp(logRisk.Estimate))
            {
                StandardError = Exp(logRisk.Estimate) * logRisk.StandardError,
                Lower = Exp(logRisk.Lower),
                Upper = Exp(logRisk.Upper),
            };
        }

        if (model.Family == Family.Normal)
        {
            double Limit(double probability) => dispersion * freedom / ChiSquared.InvCDF(freedom, probability);
            yield return new(ParameterName.Variance, dispersion)
            {
                StandardError = dispersion * Math.Sqrt(2.0 / freedom),
                Lower = Limit(0.975),
                Upper = Limit(0.025),
            };
        }
        else if (model.Family.IsQuasi())
        {
            yield return new(Dispersion, dispersion);
        }
    }

    private static IEnumerable<string> Doubts(GlmProblem problem, GlmEstimate estimate, int freedom)
    {
        (Family family, Link link) = (problem.Model.Family, problem.Model.Link);
        bool bounded = family != Family.Normal && link == (family.IsBinomial() ? Link.Log : Link.Identity);
        if (
            bounded
            && estimate
                .Means.Where(
                    (mean, site) =>
                        !(family.Variance(mean, problem.Trials?[site] ?? 1) > 1e-5 * (family.IsBinomial() ? mean : 1))
                )
                .Any()
        )
        {
            yield return $"With the {link} link some fitted means lie on the edge of what is possible, "
                + "where estimates and errors cannot be trusted. "
                + $"Use -Link {family.Links()[0]}.";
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
        else if (
            family is Family.Poisson or Family.Binomial
            && problem.TotalTrials > (family == Family.Poisson ? 0 : problem.Sites.Length)
            && estimate.Dispersion > Math.Max(1.5, 1 + (4 * Math.Sqrt(2.0 / freedom)))
        )
        {
            yield return $"The counts vary {Phrase.Number(estimate.Dispersion, 2)} times as much as a {family} "
                + "model allows, so its standard errors are too small. "
                + $"Use -Family Quasi{family}, or Invoke-SpatialGlmmFit.";
        }
    }
}
