using AutoModels.Fitting;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Glmm;

/// <summary>Fits a GLMM by maximising the Laplace approximation to its likelihood.</summary>
internal static class LaplaceFit
{
    public static SpatialGlmmFit Fit(GlmmProblem problem, Work work)
    {
        FitResult result = GlmmReport.Start(problem, "Laplace");
        var estimate = new LaplaceEstimate(problem, work);
        GlmmPoint point = estimate.Point;
        GlmmPoint[]? axes = estimate.Converged && !estimate.RiskIsUnbounded ? estimate.ErrorAxes() : null;
        double[][] changes = [.. (axes ?? []).Select(axis => GlmmReport.Values(problem, axis, []))];
        var covariance = SquareMatrix.Of(problem.Glm.Names.Length, (i, j) => changes.Sum(change => change[i] * change[j]));
        double logLikelihood = estimate.LogLikelihood();
        result = result with
        {
            Coefficients = [.. GlmmReport.Values(problem, point, []).Select((value, term) => Coefficient.Wald(problem.Glm.Names[term], value, Math.Sqrt(covariance[term, term])))],
            Parameters = [.. GlmmReport.Parameters(problem).Select(parameter => Row(parameter, estimate, axes ?? []))],
            Covariance = axes is null ? null : covariance,
            StandardErrorMethod = axes is null ? "none, because the fit did not converge" : "from the curvature of the Laplace approximation to the likelihood",
            Converged = axes is not null,
            Warnings = [.. result.Warnings, .. Doubts(problem, estimate, axes)],
            LogLikelihood = logLikelihood,
            Criterion = axes is null ? null : Criterion.Aic(logLikelihood, point.Coefficients.Length + problem.Model.Quantities().Length),
        };
        return new(result, new(problem.Model, new(point, axes), null));
    }

    private static double Error(GlmmPoint[] axes, Func<GlmmPoint, double> change) => Math.Sqrt(axes.Sum(axis => change(axis) * change(axis)));

    private static Coefficient Row(GlmmParameter parameter, LaplaceEstimate estimate, GlmmPoint[] axes)
    {
        GlmmPoint point = estimate.Point;
        double value = parameter.Of(point);
        if (parameter.Source is not { } source)
        {
            // The share's logit is twice the log of the ratio of the standard deviations.
            return value is > 0 and < 1 && Error(axes, axis => axis.SpatialSd) > 0
                ? Coefficient.Transformed(
                    parameter.Name, Logistic.Logit(value), Error(axes, axis => 2 * ((axis.SpatialSd / point.SpatialSd) - (axis.IndependentSd / point.IndependentSd))), Logistic.Probability)
                : new(parameter.Name, double.IsNaN(value) ? 0 : value);
        }

        double own = point.ValueOf(source), error = Error(axes, axis => axis.ValueOf(source));
        double At(double other) => parameter.Of(point.With(source, other));
        if (error == 0 || (source == GlmmQuantity.SpatialSd && own == 0 && point.Range > 0))
        {
            return new(parameter.Name, value);
        }

        if (source == GlmmQuantity.LogRisk)
        {
            return Coefficient.Transformed(parameter.Name, own, error, At) with { Estimate = value };
        }

        // A variance that may be 0 has no log-normal interval.
        return source != GlmmQuantity.Range && own < Coefficient.Z95 * error
            ? new(parameter.Name, value) { StandardError = own > 0 ? 2 * own * error : null, Lower = 0, Upper = estimate.ProfileLimit(source) is double limit ? At(limit) : null }
            : Coefficient.Transformed(parameter.Name, Math.Log(own), error / own, logarithm => At(Math.Exp(logarithm))) with { Estimate = value };
    }

    private static IEnumerable<string> Doubts(GlmmProblem problem, LaplaceEstimate estimate, GlmmPoint[]? axes)
    {
        GlmmPoint point = estimate.Point;
        if (axes is null)
        {
            yield return estimate.RiskIsUnbounded
                ? $"The relative risk of '{problem.Glm.Names[^1]}' runs off to {(point.LogRisk > 0 ? "infinity" : "0")}, so the fit did not converge. Use -Method Bayes, whose prior keeps it finite."
                : "The fit did not converge. Do not use these estimates. Try -Method Bayes, or a simpler model.";
            yield break;
        }

        if (point.SpatialSd == 0 && problem.Model.Quantities().Contains(GlmmQuantity.SpatialSd))
        {
            yield return $"{GlmmReport.PartialSill} is estimated as 0: the data show no spatial pattern beyond the terms{(problem.Model.Field is null ? "" : ", and the range means nothing")}. "
                + "The errors take that as certain, which -Method Bayes does not.";
        }
        else if (problem.Spatial is FieldEffect field)
        {
            double half = point.Range * field.Correlation.DistanceAt(0.5);
            string? trouble = half < field.Spacing() / 3 ? "is shorter than the gaps between sites, so the field acts as independent effects. Use -Effect Independent"
                : half > field.Extent ? "reaches beyond the data, so the field acts as a trend. Add the coordinates to the formula, or use -Method Bayes"
                : Error(axes, axis => axis.Range) == 0 ? "is not determined by the data, and the errors take it as known. Use -Method Bayes" : null;
            if (trouble is not null)
            {
                yield return $"The field's range, {Phrase.Number(point.Range)}, {trouble}.";
            }
        }

        if (point.IndependentSd == 0 && problem.Model.Independent)
        {
            yield return $"{GlmmReport.Nugget} is estimated as 0: the data need no independent effects. The errors take that as certain, which -Method Bayes does not.";
        }

        double informative = problem.Counts.Select((count, row) => problem.Family.IsBinomial() ? Math.Min(count, (problem.Glm.Trials?[row] ?? 1) - count) : count).Count(count => count > 0);
        if (informative < problem.Counts.Length / 2.0)
        {
            yield return "Most sites have no events, or nothing else. The Laplace approximation is then rough, and the variances can be well off. Check with -Method Bayes.";
        }
    }
}
