namespace AutoModels.Geostatistics;

/// <summary>How limits are put on a covariance's parameters.</summary>
public enum IntervalMethod
{
    Profile,
    Wald,
}
