using AutoModels.Numerics;

namespace AutoModels.Fitting.Posterior;

/// <summary>What the user asked of a Bayesian fit. Null takes the model's default.</summary>
internal sealed record BayesRequest(
    PriorChoices Priors,
    long? Seed = null,
    int? Chains = null,
    int? BurnIn = null,
    int? Iterations = null
)
{
    /// <summary>The settings, with a fresh seed if none was given.</summary>
    public ChainSettings Settings(int defaultBurnIn) =>
        new(
            Seed ?? RandomSource.FreshSeed(),
            Chains ?? ChainSettings.DefaultChains,
            BurnIn ?? defaultBurnIn,
            Iterations
        );
}
