namespace AutoModels.Geostatistics;

/// <summary>How a field's covariance is estimated.</summary>
public enum GeostatisticalMethod
{
    MaximumLikelihood,

    /// <summary>Restricted maximum likelihood, which allows for the estimation of the trend.</summary>
    Reml,

    /// <summary>Draws from the posterior.</summary>
    Bayes,
}
