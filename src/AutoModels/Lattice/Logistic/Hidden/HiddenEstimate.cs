using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Hidden;

/// <summary>What any method finds about a map that is partly hidden.</summary>
/// <param name="Probabilities">
/// At a hidden site, its probability of being occupied, given the data. At a known one, that given its neighbours.
/// </param>
internal sealed record HiddenEstimate(FitResult Result, double[] Probabilities)
{
    /// <summary>That of all the coefficients, with those of detection, where there is one.</summary>
    public SquareMatrix? Covariance { get; init; }

    public double[] ProbabilitiesWhereComplete(Design design) =>
        [.. Probabilities.Select((probability, site) => design.IsComplete(site) ? probability : double.NaN)];
}
