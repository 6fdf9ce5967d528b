using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Fitting.Validation;
using AutoModels.Geostatistics.Glmm;
using AutoModels.Glmm.Effects;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Glmm.Laplace;

/// <summary>Fits a GLMM by maximum likelihood, which for a spatial effect is Laplace's approximation.</summary>
internal static class GlmmLaplace
{
    public static SpatialGlmmFit Fit(GlmmProblem problem, Work work)
    {
        FitResult result = GlmmReport.Start(problem, "Laplace");
        var estimate = new LaplaceEstimate(problem, work);
        GlmmPoint point = estimate.Point;
        GlmmPoint[]? axes = estimate.ErrorAxes();
        double[][] changes = [.. (axes ?? []).Select(axis => GlmmReport.Values(problem, axis, []))];
        var covariance = SquareMatrix.Of(problem.Glm.Names.Length, (i, j) =>
            changes.Sum(change => change[i] * change[j])
        );
        Coefficient[] coefficients = Coefficient.Wald(
            problem.Glm.Names,
            GlmmReport.Values(problem, point, []),
            covariance
        );
        Dictionary<GlmmQuantity, (double? Lower, double? Upper)> limits = [];
        Approximation? approximation = null;
        if (axes is not null)
        {
            var effects = new LaplaceEffects(problem, point, work);
            approximation = problem.Model.IsSpatial ? LaplaceError.Describe(problem, effects) : null;
            foreach ((int term, double degrees) in Degrees(problem, point, axes, effects.Mode, work).Index())
            {
                coefficients[term] = coefficients[term].WithDegrees(degrees);
            }

            // A field that has vanished has no range, and so no limit on its variance.
            LaplaceProfile profile = estimate.Profile();
            limits = problem
                .Model.Estimated()
                .Where(quantity =>
                    problem.Model.Field is null
                    || point.SpatialSd > 0
                    || quantity is not (GlmmQuantity.SpatialSd or GlmmQuantity.Range)
                )
                .ToDictionary(
                    quantity => quantity,
                    quantity => (profile.Limit(quantity, -1), profile.Limit(quantity, 1))
                );
            if (limits.TryGetValue(GlmmQuantity.LogRisk, out var risk))
            {
                double p = profile.PValue(GlmmQuantity.LogRisk);
                int exposure = problem.Glm.Basis.Size;
                coefficients[exposure] = coefficients[exposure] with
                {
                    Lower = risk.Lower ?? double.NegativeInfinity,
                    Upper = risk.Upper ?? double.PositiveInfinity,
                    PValue = p,
                };
            }
        }

        double logLikelihood = estimate.LogLikelihood();
        string likelihood = problem.Model.IsSpatial ? "approximate likelihood" : "likelihood by quadrature";
        result = result with
        {
            Coefficients = coefficients,
            Parameters =
            [
                .. GlmmReport.Parameters(problem).Select(parameter => Row(parameter, point, axes ?? [], limits)),
            ],
            Covariance = axes is null ? null : covariance,
            StandardErrorMethod = axes is null
                ? FitResult.NoErrorsUnconverged
                : $"from the curvature of the {likelihood}, "
                    + "with t limits for terms and profile limits for parameters",
            Converged = axes is not null,
            Warnings = [.. result.Warnings, .. LaplaceDoubts.Of(problem, estimate, axes)],
            LogLikelihood = logLikelihood,
            Criterion = axes is null
                ? null
                : Criterion.Aic(logLikelihood, point.Coefficients.Length + problem.Model.Estimated().Length) with
                {
                    Approximation = approximation,
                },
        };
        return new(result, new(problem.Model, new(point, axes), null));
    }

    /// <summary>Only what prediction needs.</summary>
    public static SpatialGlmmState StateOf(GlmmProblem problem, Work work)
    {
        var estimate = new LaplaceEstimate(problem, work);
        return new(problem.Model, new(estimate.Point, estimate.ErrorAxes() ?? throw HeldOut.NotConverged()), null);
    }

    private static double[] Degrees(GlmmProblem problem, GlmmPoint point, GlmmPoint[] axes, Quadratic mode, Work work)
    {
        int terms = problem.Columns.Length;
        var latent = new LatentGaussian(problem, problem.Columns, new double[terms], work);
        double[] Variances(GlmmPoint at)
        {
            latent.Update(at, mode.Centre, mode);
            SquareMatrix covariance = problem.Glm.Basis.ToOriginal(latent.CoefficientCovariance());
            return [.. Enumerable.Range(0, terms).Select(term => covariance[term, term])];
        }

        return Satterthwaite.Degrees(Variances(point), axes, (axis, step) => Variances(point.Moved(axis, step)));
    }

    private static double Error(GlmmPoint[] axes, Func<GlmmPoint, double> change) =>
        Math.Sqrt(axes.Sum(axis => change(axis) * change(axis)));

    private static Coefficient Row(
        GlmmParameter parameter,
        GlmmPoint point,
        GlmmPoint[] axes,
        Dictionary<GlmmQuantity, (double? Lower, double? Upper)> limits
    )
    {
        double value = parameter.Of(point);
        if (parameter.Source is not { } source)
        {
            // The share's logit is twice the log of the ratio of the standard deviations. Where either may be 0, the
            // share may reach its end.
            double logitError = Error(axes, axis =>
                2 * ((axis.SpatialSd / point.SpatialSd) - (axis.IndependentSd / point.IndependentSd))
            );
            bool isUnknown = limits.ContainsKey(GlmmQuantity.SpatialSd) && Error(axes, axis => axis.SpatialSd) == 0;
            if (value is not (> 0 and < 1) || logitError == 0 || isUnknown)
            {
                return new(parameter.Name, double.IsNaN(value) ? 0 : value);
            }

            var share = Coefficient.Transformed(
                parameter.Name,
                LogisticCurve.Logit(value),
                logitError,
                LogisticCurve.Probability
            );
            bool MayVanish(GlmmQuantity sd) => limits.TryGetValue(sd, out var ends) && ends.Lower is null;
            return share with
            {
                Lower = MayVanish(GlmmQuantity.SpatialSd) ? 0 : share.Lower,
                Upper = MayVanish(GlmmQuantity.IndependentSd) ? 1 : share.Upper,
            };
        }

        if (!limits.TryGetValue(source, out var limit))
        {
            return new(parameter.Name, value);
        }

        double? At(double? working) =>
            working is double known
                ? parameter.Of(point.With(source, source == GlmmQuantity.Range ? Math.Exp(known) : known))
                : null;
        double slope = source switch
        {
            GlmmQuantity.LogRisk => value,
            GlmmQuantity.Range => value / point.Range,
            _ => 2 * point.ValueOf(source),
        };
        double error = slope * Error(axes, axis => axis.ValueOf(source));
        return new(parameter.Name, value)
        {
            StandardError = error > 0 ? error : null,
            Lower = At(limit.Lower) ?? 0,
            Upper = At(limit.Upper) ?? double.PositiveInfinity,
        };
    }
}
