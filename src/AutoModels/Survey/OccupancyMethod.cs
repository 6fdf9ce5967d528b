namespace AutoModels.Survey;

/// <summary>How an occupancy model is fitted.</summary>
public enum OccupancyMethod
{
    /// <summary>In closed form for independent sites, and otherwise by Monte Carlo.</summary>
    MaximumLikelihood,
    Bayes,
}
