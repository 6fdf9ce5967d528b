namespace AutoModels.Density;

/// <summary>What a trap records.</summary>
public enum Detector
{
    /// <summary>Any number of detections of an animal on an occasion, as by a camera.</summary>
    Count,

    /// <summary>Whether an animal came on an occasion, as by a hair snag.</summary>
    Proximity,

    /// <summary>A live trap that holds any number of animals, so that each is caught at most once an occasion.</summary>
    Multi,
}

/// <summary>How detection falls with the distance d from an activity centre.</summary>
public enum DetectionFunction
{
    /// <summary>A rate of λ₀ exp(−d² / 2σ²).</summary>
    HazardHalfNormal,

    /// <summary>A probability of g₀ exp(−d² / 2σ²).</summary>
    HalfNormal,

    /// <summary>A probability of g₀ exp(−d / σ).</summary>
    Exponential,
}

/// <summary>The detection function of one class of animal.</summary>
internal readonly record struct DetectionCurve(DetectionFunction Function, double LogBase, double Sigma)
{
    /// <summary>The rate of detection for a unit of effort.</summary>
    public double Hazard(double squaredDistance)
    {
        double q = Math.Exp(LogBase - (Function == DetectionFunction.Exponential ? Math.Sqrt(squaredDistance) / Sigma : squaredDistance / (2 * Sigma * Sigma)));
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
