namespace AutoModels.Geostatistics;

/// <summary>How correlation falls with t, the distance over the range.</summary>
public enum CorrelationModel
{
    /// <summary>exp(−t).</summary>
    Exponential,

    /// <summary>1 − 1.5t + 0.5t³, and 0 past t = 1.</summary>
    Spherical,

    /// <summary>exp(−t²).</summary>
    Gaussian,

    /// <summary>t^κ K_κ(t), scaled to 1 at 0, where κ is the smoothness.</summary>
    Matern,
}
