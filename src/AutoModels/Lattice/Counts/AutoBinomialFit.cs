using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities.Telling;

namespace AutoModels.Lattice;

/// <summary>A fitted auto-binomial model.</summary>
public sealed class AutoBinomialFit : AutoCountFit, IMayRunAway
{
    internal AutoBinomialFit(FitResult result, AutoBinomialState state)
        : base(result, state.Weights, Family.Binomial, state.Trials) => State = state;

    /// <summary>Whether the maps that the fit describes are far fuller or emptier than the data.</summary>
    public bool RunsAway => State.RunsAway;

    internal AutoBinomialState State { get; }

    internal override Link CoefficientLink => Link.Logit;
}
