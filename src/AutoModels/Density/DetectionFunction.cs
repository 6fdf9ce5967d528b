namespace AutoModels.Density;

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
