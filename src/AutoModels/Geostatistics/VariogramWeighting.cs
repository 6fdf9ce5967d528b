namespace AutoModels.Geostatistics;

/// <summary>How much each bin counts when a curve is fitted to a variogram.</summary>
public enum VariogramWeighting
{
    Equal,

    /// <summary>Its number of pairs.</summary>
    Pairs,

    /// <summary>Its number of pairs over the square of the curve.</summary>
    Cressie,
}
