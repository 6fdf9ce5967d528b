using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Lattice.Logistic.Ridges;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Bayes;

/// <summary>What the chains of one fit share.</summary>
/// <param name="Start">A point near the middle of the posterior, in the working basis.</param>
/// <param name="Covariance">A first guess at the posterior covariance, were the map known.</param>
internal sealed record AuxiliarySetup(
    BinaryTerms Terms,
    Evidence Evidence,
    SweepPlan Plan,
    AutoLogisticOptions Options,
    CoefficientPriors Priors,
    double[] Start,
    SquareMatrix Covariance
)
{
    /// <summary>The coordinates that the chains walk in, or null for the coefficients themselves.</summary>
    public RidgeFrame? Frame { get; init; }
}
