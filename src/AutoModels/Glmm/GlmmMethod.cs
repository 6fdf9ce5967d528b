namespace AutoModels.Geostatistics.Glmm;

/// <summary>How a GLMM is fitted.</summary>
public enum GlmmMethod
{
    /// <summary>Maximum likelihood, with the random effects integrated out: exactly if they are independent.</summary>
    Laplace,

    /// <summary>Draws from the exact posterior.</summary>
    Bayes,
}
