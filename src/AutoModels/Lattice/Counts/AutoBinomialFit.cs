using AutoModels.Fitting;

namespace AutoModels.Lattice;

/// <summary>A fitted auto-binomial model.</summary>
public sealed class AutoBinomialFit : AutoCountFit
{
    internal AutoBinomialFit(FitResult result, AutoBinomialState state)
        : base(result, state.Weights, Family.Binomial, state.Trials) => State = state;

    internal AutoBinomialState State { get; }

    internal override Link CoefficientLink => Link.Logit;
}
