using AutoModels.Fitting.Priors;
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

/// <summary>What a fit keeps of its request, so that cross-validation can sample again in the same way.</summary>
internal sealed record SamplingPlan(Dictionary<string, Prior> Priors, int Chains, int BurnIn, int? Iterations)
{
    public static SamplingPlan Of(BayesRequest request, ChainSettings settings) =>
        new(new(request.Priors.Given), settings.Chains, settings.BurnIn, settings.Iterations);

    public BayesRequest Request(long seed) => new(new(Priors), seed, Chains, BurnIn, Iterations);
}
