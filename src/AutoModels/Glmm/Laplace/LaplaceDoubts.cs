using AutoModels.Fitting;
using AutoModels.Glmm.Effects;

namespace AutoModels.Glmm.Laplace;

/// <summary>The warnings of a GLMM that is fitted by maximum likelihood.</summary>
internal static class LaplaceDoubts
{
    private const int SmallFieldBelow = 100;
    private const string TakenAsCertain =
        "The coefficients' errors take that as certain, which -Method Bayes does not.";

    public static IEnumerable<string> Of(GlmmProblem problem, LaplaceEstimate estimate, GlmmPoint[]? axes)
    {
        if (axes is null)
        {
            yield return Failure(problem, estimate);
            yield break;
        }

        GlmmPoint point = estimate.Point;
        GlmmQuantity[] estimated = problem.Model.Estimated();
        if (point.SpatialSd == 0 && estimated.Contains(GlmmQuantity.SpatialSd))
        {
            yield return $"{ParameterName.PartialSill} is estimated as 0: the data show no spatial pattern beyond the "
                + $"terms{(problem.Model.Field is null ? "" : ", and the range means nothing")}. {TakenAsCertain}";
        }
        else if (estimated.Contains(GlmmQuantity.Range) && RangeTrouble(problem, point, axes) is { } trouble)
        {
            yield return $"The field's range, {Phrase.Number(point.Range)}, {trouble}.";
        }
        else if (estimated.Contains(GlmmQuantity.Range) && problem.Size < SmallFieldBelow)
        {
            // In a small study the intercept absorbs part of the field.
            yield return $"With under {SmallFieldBelow} sites, the limits of the field's variance and range tend to be "
                + "too low. The terms and the map do not suffer. -Method Bayes gives limits that cover.";
        }

        if (point.IndependentSd == 0 && estimated.Contains(GlmmQuantity.IndependentSd))
        {
            yield return $"{ParameterName.Nugget} is estimated as 0: the data need no independent effects. "
                + TakenAsCertain;
        }

        if (problem.IsSparse && problem.Model.IsSpatial)
        {
            yield return "Most sites have no events, or nothing else. The Laplace approximation is then rough, "
                + "and the variances can be well off. "
                + "Check with -Method Bayes.";
        }
    }

    private static string Failure(GlmmProblem problem, LaplaceEstimate estimate) =>
        estimate switch
        {
            { RiskIsUnbounded: true } => $"The relative risk of '{problem.Glm.ExposureName}' runs off to "
                + $"{(estimate.Point.LogRisk > 0 ? "infinity" : "0")}, so the fit did not converge. "
                + "Use -Method Bayes, whose prior keeps it finite.",
            { HasRunAway: true } => "The variance of the effects runs away, "
                + "as it can when most sites have no events or nothing else. Use -Method Bayes.",
            _ => "The fit did not converge. Do not use these estimates. Try -Method Bayes, or a simpler model.",
        };

    private static string? RangeTrouble(GlmmProblem problem, GlmmPoint point, GlmmPoint[] axes)
    {
        var field = (FieldEffect)problem.Spatial;
        double half = point.Range * field.Correlation.DistanceAt(0.5);
        return half < problem.Spacing / 3
                ? "is shorter than the gaps between sites, so the field acts as independent effects. "
                    + "Use -Effect Independent"
            : half > field.Extent
                ? "reaches beyond the data, so the field acts as a trend. Add the coordinates to the formula, "
                    + "or use -Method Bayes"
            : Array.TrueForAll(axes, axis => axis.Range == 0)
                ? "is not determined by the data, and the errors take it as known. Use -Method Bayes"
            : null;
    }
}
