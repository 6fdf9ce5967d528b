using AutoModels.Fitting;
using AutoModels.Lattice.Constraints;

namespace AutoModels.Lattice;

/// <summary>A fitted auto-Poisson model.</summary>
public sealed class AutoPoissonFit : AutoCountFit
{
    internal AutoPoissonFit(FitResult result, AutoPoissonState state)
        : base(result, state.Weights, Family.Poisson, null) => State = state;

    /// <summary>Whether Autocovariate is held at 0 because the counts cluster.</summary>
    public bool ConstraintBinds => State.ConstraintBinds;

    internal AutoPoissonState State { get; }

    private protected override ValidRegion Constraint =>
        State.Unconstrained ? ValidRegion.Everything : ValidRegion.OfCompetition(Neighbourhood.Set);
}
