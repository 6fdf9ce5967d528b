namespace AutoModels.Charts;

/// <summary>How a map turns numbers into colours.</summary>
public enum MapScale
{
    /// <summary>Equal differences look alike.</summary>
    Linear,

    /// <summary>Equal ratios look alike.</summary>
    Log,

    /// <summary>Each colour has about as many sites as the others.</summary>
    Quantile,
}
