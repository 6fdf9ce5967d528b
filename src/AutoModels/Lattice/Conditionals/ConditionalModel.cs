using AutoModels.Lattice.Problems;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Conditionals;

/// <summary>An auto-model at its pseudo-likelihood estimate. Arrays follow the problem's fitted sites.</summary>
/// <param name="Gradient">
/// The derivative of each site's predictor by each working coefficient. Only the columns of η depend on the neighbours'
/// responses.
/// </param>
/// <param name="Predictor">Each site's linear predictor, given its neighbours as observed.</param>
/// <param name="Information">H, the pseudo-likelihood information.</param>
internal sealed record ConditionalModel(
    LatticeProblem Problem,
    double[][] Gradient,
    double[] Predictor,
    double[] Dependence,
    SquareMatrix Information
);
