using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Glmm.Effects;

namespace AutoModels.Glmm.Bayes;

/// <summary>
/// A scale that a prior may be stated on. Its value is Factor × t^Power, or Factor × exp(t) if Power is 0, where t is
/// the sampler's position: a coefficient, the log of the range, or the square root of a standard deviation, whose
/// posterior is nearly symmetric even near 0.
/// </summary>
internal sealed record PriorScale(string Name, GlmmQuantity? Quantity, double Factor, int Power)
{
    /// <summary>The quantity's scales, with that of its default prior first.</summary>
    public static PriorScale[] For(GlmmQuantity quantity, GlmmProblem problem) =>
        quantity switch
        {
            GlmmQuantity.LogRisk =>
            [
                new(problem.Glm.ExposureName!, quantity, 1, 1),
                new(ParameterName.RelativeRisk, quantity, 1, 0),
            ],
            GlmmQuantity.Range =>
            [
                new(GlmmReport.HalfDistance, quantity, ((FieldEffect)problem.Spatial).Correlation.DistanceAt(0.5), 0),
                new(ParameterName.Range, quantity, 1, 0),
            ],
            GlmmQuantity.SpatialSd =>
            [
                new("SpatialSd", quantity, 1, 2),
                new(ParameterName.PartialSill, quantity, 1, 4),
                new("SpatialPrecision", quantity, 1, -4),
            ],
            _ =>
            [
                new("IndependentSd", quantity, 1, 2),
                new(ParameterName.Nugget, quantity, 1, 4),
                new("IndependentPrecision", quantity, 1, -4),
            ],
        };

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

    public double Value(double position) => Factor * (Power == 0 ? Math.Exp(position) : Math.Pow(position, Power));

    public double Position(double value) =>
        Power == 1 ? value / Factor
        : Power == 0 ? Math.Log(Math.Max(0, value) / Factor)
        : Math.Pow(Math.Max(0, value) / Factor, 1.0 / Power);

    public GlmmParameter AsParameter() =>
        new(Name, Quantity, point => Value(PositionOf(Quantity!.Value, point.ValueOf(Quantity.Value))));
}

/// <summary>A prior, as a density for the sampler's position.</summary>
internal sealed record WalkedPrior(Prior Prior, PriorScale Scale)
{
    public double Lower => Math.Min(Scale.Position(Prior.Lower), Scale.Position(Prior.Upper));

    public double Upper => Math.Max(Scale.Position(Prior.Lower), Scale.Position(Prior.Upper));

    /// <summary>With the Jacobian. It is not finite outside the limits.</summary>
    public double LogDensity(double position) =>
        Prior.LogDensity(Scale.Value(position))
        + (
            Scale.Power == 0 ? position
            : Scale.Power == 1 ? 0
            : (Scale.Power - 1) * Math.Log(position)
        );
}
