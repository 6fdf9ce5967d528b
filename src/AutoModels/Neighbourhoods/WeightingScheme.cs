namespace AutoModels.Neighbourhoods;

/// <summary>How the weights of a site's neighbours are scaled.</summary>
public enum WeightingScheme
{
    /// <summary>As they are, which keeps them symmetric.</summary>
    Sum,

    /// <summary>Divided by the site's total, which breaks symmetry at edges and holes. For audits.</summary>
    WeightedMean,
}
