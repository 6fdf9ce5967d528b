using AutoModels.Fitting;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Glmm;

/// <summary>
/// Limits and tests from the likelihood itself, maximised over the other parameters. The curvature misleads for variances, the range
/// and the relative risk, whose likelihoods are lopsided and may level off.
/// </summary>
/// <param name="search">The bounds, and the estimates' covariance if there is one.</param>
internal sealed class ProfileLikelihood(LaplaceLikelihood likelihood, double[] best, SearchOptions search, Work work)
{
    private const double LargestSd = 20;
    private readonly double least = likelihood.Evaluate(best, []);
    private readonly int[] sds = [.. new[] { GlmmQuantity.SpatialSd, GlmmQuantity.IndependentSd }.Select(likelihood.IndexOf).Where(index => index >= 0)];

    /// <summary>The 95% limit on one side, on the likelihood's own scale, or null if the data set none.</summary>
    /// <param name="side">-1 or 1.</param>
    public double? Limit(GlmmQuantity quantity, int side)
    {
        int index = likelihood.IndexOf(quantity);
        double end = sds.Contains(index) ? (side < 0 ? 0 : LargestSd) : (side < 0 ? search.Lower! : search.Upper!)[index], room = Math.Abs(end - best[index]);
        double distance = Math.Min(1, search.InverseHessian is { } covariance ? Coefficient.Z95 * Math.Sqrt(covariance[index, index]) : 0.2);
        (double Distance, double Root) inside = (0, 0), outside = (double.NaN, double.NaN);

        // The root of the deviance is nearly linear in the distance, so interpolation needs few steps.
        for (int step = 0; step < 30 && room > 0; step++)
        {
            distance = Math.Min(distance, room);
            double root = RootDeviance(quantity, best[index] + (side * distance));
            if (Math.Abs(root - Coefficient.Z95) < 0.01)
            {
                return best[index] + (side * Math.Min(room, distance * Coefficient.Z95 / root));
            }

            (inside, outside) = root < Coefficient.Z95 ? ((distance, root), outside) : (inside, (distance, root));
            room = inside.Distance == room ? 0 : room;
            double share = (Coefficient.Z95 - inside.Root) / (outside.Root - inside.Root);
            distance = double.IsNaN(outside.Distance)
                ? distance * Math.Clamp(Coefficient.Z95 / root, step < 2 ? 1 : 1.2, 3)
                : inside.Distance + (Math.Clamp(share, 0.05, step < 2 ? 1 : 0.9) * (outside.Distance - inside.Distance));
        }

        return double.IsNaN(outside.Distance) ? null : best[index] + (side * outside.Distance);
    }

    /// <summary>The root of twice the log-likelihood that is lost by holding a quantity at a value.</summary>
    public double RootDeviance(GlmmQuantity quantity, double value)
    {
        int index = likelihood.IndexOf(quantity);
        double[] start = [.. best], lower = [.. search.Lower!], upper = [.. search.Upper!];
        if (search.InverseHessian is { } covariance)
        {
            Vectors.AddScaled(start, Math.Clamp(value - best[index], -2, 2) / covariance[index, index], covariance.Row(index));
        }

        // A standard deviation of 0 has no gradient, so a search would never leave it.
        Array.ForEach(sds, sd => start[sd] = Math.Max(start[sd], Math.Max(0.1 * best[sd], best[sd] == 0 ? 0.2 : 0)));
        start[index] = lower[index] = upper[index] = value;
        double loss = Optimiser.Minimise(likelihood.Evaluate, start, search with { Lower = lower, Upper = upper, Tolerance = 1e-3 }, work).Value - least;
        return double.IsNaN(loss) ? double.PositiveInfinity : Math.Sqrt(2 * Math.Max(0, loss));
    }
}
