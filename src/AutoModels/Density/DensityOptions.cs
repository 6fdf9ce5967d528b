using AutoModels.Fitting.Posterior;

namespace AutoModels.Density;

/// <summary>How a density model is fitted.</summary>
public enum DensityMethod
{
    MaximumLikelihood,
    Bayes,
}

/// <summary>What point processes and capture-recapture are both told.</summary>
/// <param name="Chains">Null for maximum likelihood.</param>
internal sealed record DensityOptions(int? Ceiling = null, ChainSettings? Chains = null)
{
    public PriorChoices Priors { get; init; } = PriorChoices.None;
}
