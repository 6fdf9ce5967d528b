using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Glm.Bayes;
using AutoModels.Glm.Counts;
using AutoModels.Lattice;
using AutoModels.Numerics.Dense;
using MathNet.Numerics.Distributions;

namespace AutoModels.Glm;

/// <summary>Fits a GLM, and reports it as R does: with t tests where the dispersion is estimated.</summary>
internal static class GlmFitter
{
    private const string Dispersion = "Dispersion";

    /// <param name="bayes">Null for maximum likelihood.</param>
    public static GlmFit Fit(Design design, GlmState model, Work work, BayesRequest? bayes = null)
    {
        var problem = new GlmProblem(design, model, work);
        return bayes is null ? Maximise(problem, work) : GlmBayes.Fit(problem, bayes, work);
    }

    private static GlmFit Maximise(GlmProblem problem, Work work)
    {
        GlmState model = problem.Model;
        ThetaProfile? profile =
            model.Family == Family.NegativeBinomial ? new(problem.Rows, problem.Response, tolerance: 1e-7, work) : null;
        GlmEstimate estimate = profile?.Best ?? new(problem.Rows, problem.Response, work);
        double SumOverRows(Func<double, double, double, double> part) =>
            problem.Response.Select((y, row) => part(y, estimate.Predictor[row], problem.Trials?[row] ?? 1)).Sum();
        double? deviance = model.ZeroTruncated ? null : SumOverRows(estimate.Law.Deviance);
        ResponseLaw law = estimate.Law;
        if (model.Family == Family.Normal && deviance is double squares)
        {
            ResponseChecks.RequireResidualVariation(problem.Design, problem.Response, squares);
            law = new(model, squares / problem.Response.Length);
        }

        bool scaled = model.Family == Family.Normal || model.Family.IsQuasi();
        double dispersion = estimate.Dispersion();
        (Coefficient Row, SquareMatrix Added)? theta = profile?.Report();
        SquareMatrix? covariance = null;
        if (estimate.Converged && estimate.Information().Inverse() is { } inverse)
        {
            SquareMatrix working = scaled ? dispersion * inverse : inverse;
            covariance = problem.Basis.ToOriginal(theta is null ? working : working + theta.Value.Added);
        }

        Coefficient[] coefficients =
        [
            .. Coefficient
                .Wald(problem.Names, problem.Basis.ToOriginal(estimate.Working), covariance)
                .Select(row => scaled ? row.WithDegrees(problem.Freedom) : row),
        ];
        Coefficient? risk = model.Exposure is null ? null : RelativeRisk(coefficients[problem.Basis.Size]);
        Coefficient? spread = scaled ? Scale(model, dispersion, problem.Freedom) : theta?.Row;
        double? logLikelihood = model.Family.IsQuasi() ? null : SumOverRows(law.LogProbability);
        FitResult result = problem.PlainResult(model.Family.IsQuasi() ? "QuasiLikelihood" : "MaximumLikelihood");
        result = result with
        {
            Coefficients = coefficients,
            Parameters = [.. new[] { risk, spread }.OfType<Coefficient>()],
            Covariance = covariance,
            StandardErrorMethod = covariance is null ? FitResult.NoErrorsUnconverged : ErrorMethod(model),
            Converged = estimate.Converged,
            Warnings = [.. result.Warnings, .. GlmDoubts.Of(problem, estimate), .. GlmDoubts.OfTheta(profile)],
            LogLikelihood = logLikelihood,
            Deviance = deviance,
            Criterion =
                estimate.Converged && logLikelihood is double value
                    ? Criterion.Aic(value, coefficients.Length + (spread is null ? 0 : 1))
                    : null,
        };
        return new(result, model);
    }

    private static string ErrorMethod(GlmState model) =>
        $"from the information{(model.Family.IsQuasi() ? " and the dispersion" : "")}, "
        + "assuming that sites are independent"
        + (model.Family == Family.NegativeBinomial ? $", with profile limits for {ThetaProfile.Name}" : "");

    private static Coefficient RelativeRisk(Coefficient logRisk)
    {
        static double? Exp(double? value) => value is double known ? Math.Exp(known) : null;
        return new(ParameterName.RelativeRisk, Math.Exp(logRisk.Estimate))
        {
            StandardError = Exp(logRisk.Estimate) * logRisk.StandardError,
            Lower = Exp(logRisk.Lower),
            Upper = Exp(logRisk.Upper),
        };
    }

    private static Coefficient Scale(GlmState model, double dispersion, int freedom)
    {
        double Limit(double probability) => dispersion * freedom / ChiSquared.InvCDF(freedom, probability);
        return model.Family.IsQuasi()
            ? new(Dispersion, dispersion)
            : new(ParameterName.Variance, dispersion)
            {
                StandardError = dispersion * Math.Sqrt(2.0 / freedom),
                Lower = Limit(0.975),
                Upper = Limit(0.025),
            };
    }
}
