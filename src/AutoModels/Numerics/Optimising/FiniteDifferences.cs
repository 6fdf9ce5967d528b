using AutoModels.Numerics.Dense;

namespace AutoModels.Numerics.Optimising;

/// <summary>Derivatives by central differences, for coordinates of order 1.</summary>
internal static class FiniteDifferences
{
    /// <summary>Gives a function a gradient. The difference is one-sided where the other side is not defined.</summary>
    public static Objective WithGradient(Func<double[], double> function, double step = 1e-5) =>
        (at, gradient) =>
        {
            double[] point = [.. at];
            double value = function(point);
            for (int i = 0; i < point.Length && double.IsFinite(value); i++)
            {
                point[i] = at[i] + step;
                double above = function(point);
                point[i] = at[i] - step;
                double below = function(point);
                point[i] = at[i];
                gradient[i] =
                    !double.IsFinite(below) ? (above - value) / step
                    : !double.IsFinite(above) ? (value - below) / step
                    : (above - below) / (2 * step);
            }

            return value;
        };

    /// <summary>
    /// The Hessian from differences of the gradient. Use a step near 1e-3 when the gradient is itself a difference.
    /// </summary>
    public static SquareMatrix Hessian(Objective objective, ReadOnlySpan<double> at, Work work, double step = 1e-5)
    {
        double[] point = [.. at],
            below = new double[at.Length];
        SquareMatrix hessian = SquareMatrix.Zero(at.Length);
        for (int i = 0; i < point.Length; i++)
        {
            work.Report("Finding standard errors", i, point.Length);
            point[i] = at[i] + step;
            double defined = objective(point, hessian.Row(i));
            point[i] = at[i] - step;
            defined += objective(point, below);
            point[i] = at[i];
            Vectors.AddScaled(hessian.Row(i), double.IsFinite(defined) ? -1 : double.NaN, below);
        }

        return 1 / (4 * step) * (hessian + hessian.Transposed());
    }
}
