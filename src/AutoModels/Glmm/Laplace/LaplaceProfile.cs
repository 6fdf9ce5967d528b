using AutoModels.Numerics;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Glmm.Laplace;

/// <summary>
/// Limits and tests from the likelihood itself, maximised over the other parameters. The curvature misleads for
/// variances, the range and the relative risk, whose likelihoods are lopsided and may level off.
/// </summary>
/// <param name="search">The bounds, and the estimates' covariance if there is one.</param>
/// <param name="roughly">Whether a limit may be out by a few hundredths of a standard error.</param>
internal sealed class LaplaceProfile(
    MarginalLikelihood likelihood,
    double[] best,
    SearchOptions search,
    bool roughly,
    Work work
)
{
    public const double LargestSd = 20;
    private readonly double least = likelihood.Evaluate(best, []);
    private readonly int[] sds =
    [
        .. new[] { GlmmQuantity.SpatialSd, GlmmQuantity.IndependentSd }
            .Select(likelihood.IndexOf)
            .Where(index => index >= 0),
    ];

    /// <summary>The 95% limit on one side, on the likelihood's own scale, or null if the data set none.</summary>
    /// <param name="side">-1 or 1.</param>
    public double? Limit(GlmmQuantity quantity, int side)
    {
        int index = likelihood.IndexOf(quantity);
        double end = sds.Contains(index)
            ? (side < 0 ? 0 : LargestSd)
            : (side < 0 ? search.Lower! : search.Upper!)[index];
        double distance = Math.Min(1, Tails.Z95 * search.InverseHessian?.Deviation(index) ?? 0.2);
        return ProfileLimit.Find(value => Loss(index, value), best[index], side * distance, end, roughly ? 0.15 : 0.01);
    }

    /// <summary>The likelihood-ratio test that a quantity is 0.</summary>
    public double PValue(GlmmQuantity quantity) =>
        Tails.TwoSided(ProfileLimit.Root(Loss(likelihood.IndexOf(quantity), 0)));

    private double Loss(int index, double value)
    {
        double[] start = [.. best],
            lower = [.. search.Lower!],
            upper = [.. search.Upper!];
        if (search.InverseHessian is { } covariance)
        {
            Vectors.AddScaled(
                start,
                Math.Clamp(value - best[index], -2, 2) / covariance[index, index],
                covariance.Row(index)
            );
        }

        // A standard deviation of 0 has no gradient, so a search would never leave it.
        Array.ForEach(sds, sd => start[sd] = Math.Max(start[sd], Math.Max(0.1 * best[sd], best[sd] == 0 ? 0.2 : 0)));
        start[index] = lower[index] = upper[index] = value;
        return Optimiser
                .Minimise(
                    likelihood.Evaluate,
                    start,
                    search with
                    {
                        Lower = lower,
                        Upper = upper,
                        Tolerance = roughly ? 0.05 : 1e-3,
                    },
                    work
                )
                .Value - least;
    }
}
