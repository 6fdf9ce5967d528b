namespace AutoModels.Density.Capture;

/// <summary>The detection function of one class of animal.</summary>
internal readonly record struct DetectionCurve(DetectionFunction Function, double LogBase, double Sigma)
{
    /// <summary>The rate of detection for a unit of effort.</summary>
    public double Hazard(double squaredDistance)
    {
        double q = Math.Exp(
            LogBase
                - (
                    Function == DetectionFunction.Exponential
                        ? Math.Sqrt(squaredDistance) / Sigma
                        : squaredDistance / (2 * Sigma * Sigma)
                )
        );
        return Function == DetectionFunction.HazardHalfNormal ? q : -Math.Log(1 - q);
    }
}

/// <summary>The detection parameters, on their natural scales.</summary>
/// <param name="Base">λ₀ or g₀.</param>
/// <param name="Sigmas">σ for each class of animal.</param>
/// <param name="Proportions">Each class's share of the population.</param>
internal sealed record DetectionModel(DetectionFunction Function, double Base, double[] Sigmas, double[] Proportions)
{
    public DetectionCurve Curve(int animalClass) => new(Function, Math.Log(Base), Sigmas[animalClass]);
}
