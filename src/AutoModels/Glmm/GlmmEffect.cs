namespace AutoModels.Geostatistics.Glmm;

/// <summary>A random effect in a GLMM's linear predictor.</summary>
public enum GlmmEffect
{
    /// <summary>One effect a row, for variation that has no spatial pattern.</summary>
    Independent,

    /// <summary>A Gaussian field over the coordinates.</summary>
    Field,

    /// <summary>
    /// Besag, York and Mollié's model: an intrinsic autoregression on neighbours, plus independent effects.
    /// </summary>
    Bym,
}
