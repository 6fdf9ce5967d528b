namespace AutoModels.Glmm;

/// <summary>The parameters of a GLMM that do not enter its predictor linearly.</summary>
internal enum GlmmQuantity
{
    /// <summary>The exposure's coefficient.</summary>
    LogRisk,
    SpatialSd,
    Range,
    IndependentSd,
}

/// <summary>A value for each of a GLMM's parameters. Those that the model lacks are 0.</summary>
/// <param name="Coefficients">The formula's, without the exposure's.</param>
internal sealed record GlmmPoint(
    double[] Coefficients,
    double LogRisk = 0,
    double SpatialSd = 0,
    double Range = 0,
    double IndependentSd = 0
)
{
    public double ValueOf(GlmmQuantity quantity) =>
        quantity switch
        {
            GlmmQuantity.LogRisk => LogRisk,
            GlmmQuantity.SpatialSd => SpatialSd,
            GlmmQuantity.Range => Range,
            _ => IndependentSd,
        };

    public GlmmPoint With(GlmmQuantity quantity, double value) =>
        quantity switch
        {
            GlmmQuantity.LogRisk => this with { LogRisk = value },
            GlmmQuantity.SpatialSd => this with { SpatialSd = value },
            GlmmQuantity.Range => this with { Range = value },
            _ => this with { IndependentSd = value },
        };

    public GlmmPoint Moved(GlmmPoint direction, double length) =>
        new(
            [.. Coefficients.Select((value, term) => value + (length * direction.Coefficients[term]))],
            LogRisk + (length * direction.LogRisk),
            SpatialSd + (length * direction.SpatialSd),
            Range + (length * direction.Range),
            IndependentSd + (length * direction.IndependentSd)
        );
}
