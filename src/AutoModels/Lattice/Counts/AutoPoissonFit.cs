using AutoModels.Fitting;

namespace AutoModels.Lattice;

/// <summary>A fitted auto-Poisson model.</summary>
public sealed class AutoPoissonFit : AutoCountFit
{
    internal AutoPoissonFit(FitResult result, AutoPoissonState state)
        : base(result, state.Weights, Family.Poisson, null) => State = state;

    /// <summary>Whether Autocovariate is held at 0 because the counts cluster.</summary>
    public bool ConstraintBinds => State.ConstraintBinds;

    internal AutoPoissonState State { get; }

    private protected override ValidRange? Constraint =>
        State.Unconstrained ? null : ValidRange.OfCompetition(Neighbourhood.Matrix);
}
