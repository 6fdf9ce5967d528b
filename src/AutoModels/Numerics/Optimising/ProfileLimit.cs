namespace AutoModels.Numerics.Optimising;

/// <summary>One end of a 95% profile-likelihood interval, where the root of the deviance reaches 1.96.</summary>
internal static class ProfileLimit
{
    private const int MostSteps = 40;

    /// <summary>The limit, or null if the bound comes first.</summary>
    /// <param name="loss">
    /// The log-likelihood that is lost by holding the parameter at a value and maximising over the others.
    /// </param>
    /// <param name="step">A first guess at the limit less the estimate. Its sign gives the side.</param>
    /// <param name="tolerance">On the root of the deviance, which counts standard errors.</param>
    public static double? Find(Func<double, double> loss, double estimate, double step, double bound, double tolerance)
    {
        double side = Math.CopySign(1, step),
            room = side * (bound - estimate),
            distance = Math.Abs(step);
        (double Distance, double Root) inside = (0, 0),
            outside = (double.NaN, double.NaN);

        // The root is nearly linear in the distance, so interpolation needs few steps.
        for (int tried = 0; tried < MostSteps && inside.Distance < room; tried++)
        {
            distance = Math.Min(distance, room);
            double root = Root(loss(estimate + (side * distance)));
            if (Math.Abs(root - Tails.Z95) < tolerance)
            {
                return estimate + (side * Math.Min(room, distance * Tails.Z95 / root));
            }

            (inside, outside) = root < Tails.Z95 ? ((distance, root), outside) : (inside, (distance, root));
            double share = (Tails.Z95 - inside.Root) / (outside.Root - inside.Root);
            distance = double.IsNaN(outside.Distance)
                ? distance * Math.Clamp(Tails.Z95 / root, tried < 2 ? 1 : 1.2, 3)
                : inside.Distance
                    + (Math.Clamp(share, 0.05, tried < 2 ? 1 : 0.9) * (outside.Distance - inside.Distance));
        }

        return double.IsNaN(outside.Distance) ? null : estimate + (side * outside.Distance);
    }

    /// <summary>The root of the deviance. A point where the likelihood is not defined is infinitely far off.</summary>
    public static double Root(double loss) =>
        double.IsNaN(loss) ? double.PositiveInfinity : Math.Sqrt(2 * Math.Max(0, loss));
}
