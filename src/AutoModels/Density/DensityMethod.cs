namespace AutoModels.Density;

/// <summary>How a density model is fitted.</summary>
public enum DensityMethod
{
    MaximumLikelihood,
    Bayes,
}
