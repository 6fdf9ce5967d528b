namespace AutoModels.Density.Capture.Detection;

/// <summary>How one class of animal is detected in one setting.</summary>
/// <param name="LogBase">log λ₀ or log g₀.</param>
internal readonly record struct DetectionCurve(DetectionFunction Function, double LogBase, double Sigma)
{
    /// <summary>The derivative of <see cref="LogBase"/> by its linear predictor, which for g₀ is a logit.</summary>
    public double BaseSlope => Function == DetectionFunction.HazardHalfNormal ? 1 : 1 - Math.Exp(LogBase);

    /// <summary>The rate of detection for a unit of effort.</summary>
    public double Hazard(double squaredDistance)
    {
        double fall =
            Function == DetectionFunction.Exponential
                ? Math.Sqrt(squaredDistance) / Sigma
                : squaredDistance / (2 * Sigma * Sigma);
        double height = Math.Exp(LogBase - fall);
        return Function == DetectionFunction.HazardHalfNormal ? height : -Math.Log(1 - height);
    }
}
