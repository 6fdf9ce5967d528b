using AutoModels.Fitting;
using AutoModels.Fitting.Priors;
using AutoModels.Glm.Bayes;
using AutoModels.Glmm.Effects;

namespace AutoModels.Glmm.Bayes;

/// <summary>
/// Where a GLMM's quantities stand in the sampler's position, and the scales that their priors may be stated on.
/// </summary>
internal static class GlmmScales
{
    public static PriorSubject Subject(GlmmQuantity quantity, GlmmProblem problem) =>
        quantity switch
        {
            GlmmQuantity.LogRisk => GlmPriors.Exposure(problem.Glm.ExposureName!),
            GlmmQuantity.Range => new(
                [new(GlmmReport.HalfDistance, HalfDistance(problem), 0), new(ParameterName.Range, 1, 0)],
                Prior.LogNormal(Math.Log(HalfDistance(problem) * UsualRange(problem)), 1)
            ),
            GlmmQuantity.SpatialSd => Variance("Spatial", ParameterName.PartialSill),
            _ => Variance("Independent", ParameterName.Nugget),
        };

    /// <summary>The range at which the correlation is one half across a tenth of the sites' extent.</summary>
    public static double UsualRange(GlmmProblem problem) =>
        ((FieldEffect)problem.Spatial).Extent / 10 / HalfDistance(problem);

    public static double QuantityAt(GlmmQuantity quantity, double position) =>
        quantity switch
        {
            GlmmQuantity.LogRisk => position,
            GlmmQuantity.Range => Math.Exp(position),
            _ => position * position,
        };

    public static double PositionOf(GlmmQuantity quantity, double value) =>
        quantity switch
        {
            GlmmQuantity.LogRisk => value,
            GlmmQuantity.Range => Math.Log(value),
            _ => Math.Sqrt(value),
        };

    public static GlmmParameter AsParameter(PriorScale scale, GlmmQuantity quantity) =>
        new(scale.Name, quantity, point => scale.Value(PositionOf(quantity, point.ValueOf(quantity))));

    private static double HalfDistance(GlmmProblem problem) =>
        ((FieldEffect)problem.Spatial).Correlation.DistanceAt(0.5);

    private static PriorSubject Variance(string kind, string name) =>
        new([new($"{kind}Sd", 1, 2), new(name, 1, 4), new($"{kind}Precision", 1, -4)], Prior.Exponential(1));
}
