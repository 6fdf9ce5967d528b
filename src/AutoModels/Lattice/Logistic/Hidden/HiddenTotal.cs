using AutoModels.Fitting;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Hidden;

/// <summary>
/// The number of occupied sites on this map, E_given[Σ z]. Its error has two parts: Var_given[Σ z], and that of the
/// coefficients, along the gradient Cov_given[Σ z, ∇ℓ].
/// </summary>
internal static class HiddenTotal
{
    /// <param name="given">The covariance of ∇ℓ and then Σ z, given the evidence.</param>
    /// <param name="covariance">That of the working coefficients, or null if there is none.</param>
    public static Coefficient Of(
        Evidence evidence,
        double[] probabilities,
        SquareMatrix given,
        SquareMatrix? covariance
    )
    {
        double known = evidence.Known.Sum();
        double unseen = evidence.Hidden.Sum(site => probabilities[site]);
        var total = new Coefficient(ParameterName.OccupiedSites, known + unseen);
        if (covariance is null)
        {
            return total;
        }

        int last = given.Size - 1;
        double error = Math.Sqrt(given[last, last] + covariance.QuadraticForm(given.Row(last)[..last]));

        // The limits are symmetric in arcsin √(share of the hidden sites), on which scale the error hardly depends on
        // the share. So they stay within what the data allow.
        int hidden = evidence.Hidden.Length;
        double angle = Math.Asin(Math.Sqrt(unseen / hidden));
        double reach = error > 0 ? Tails.Z95 * error / (hidden * Math.Sin(2 * angle)) : 0;
        double Limit(double at) => known + (hidden * Math.Pow(Math.Sin(Math.Clamp(at, 0, Math.PI / 2)), 2));
        return total with { StandardError = error, Lower = Limit(angle - reach), Upper = Limit(angle + reach) };
    }
}
