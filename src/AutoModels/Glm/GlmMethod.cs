namespace AutoModels.Glm;

/// <summary>How a GLM is fitted.</summary>
public enum GlmMethod
{
    /// <summary>Maximum likelihood, or quasi-likelihood for the quasi families.</summary>
    MaximumLikelihood,

    /// <summary>Draws from the posterior.</summary>
    Bayes,
}
