using AutoModels.Numerics.Dense;

namespace AutoModels.Numerics.Optimising;

/// <summary>
/// A function to minimise. It fills the gradient, and returns infinity or NaN where it is not defined.
/// </summary>
internal delegate double Objective(ReadOnlySpan<double> point, Span<double> gradient);

internal sealed record Minimum(double[] Point, double Value, bool Converged);

internal sealed record SearchOptions
{
    public double[]? Lower { get; init; }

    public double[]? Upper { get; init; }

    /// <summary>A first guess at the inverse Hessian. Without one, coordinates should be of order 1.</summary>
    public SquareMatrix? InverseHessian { get; init; }

    /// <summary>The search ends when the value is predicted to fall by less than this.</summary>
    public double Tolerance { get; init; } = 1e-12;

    /// <summary>The most that one step may move any coordinate.</summary>
    public double MaxStep { get; init; } = 5;

    public int MaxIterations { get; init; } = 500;
}

/// <summary>
/// The one optimiser: BFGS within bounds, and Brent's method on a line. A minimum may lie on a bound and the function
/// may be undefined in places, both of which make MathNet's minimisers throw.
/// </summary>
internal static partial class Optimiser
{
    public static Minimum Minimise(Objective objective, ReadOnlySpan<double> start, SearchOptions options, Work work)
    {
        int n = start.Length;
        double Clamp(double value, int i) =>
            Math.Clamp(
                value,
                options.Lower?[i] ?? double.NegativeInfinity,
                options.Upper?[i] ?? double.PositiveInfinity
            );
        double[] point = [.. start.ToArray().Select(Clamp)],
            gradient = new double[n],
            trial = new double[n],
            trialGradient = new double[n];
        double value = objective(point, gradient);
        SquareMatrix? curvature = options.InverseHessian?.Inverse();
        for (int iteration = 0; iteration < options.MaxIterations && double.IsFinite(value); iteration++)
        {
            work.Report("Maximising the likelihood", iteration, 0);
            double[] direction = Direction(curvature, point, gradient, options);
            double expectedFall = -Vectors.Dot(direction, gradient);
            if (expectedFall <= (curvature is null ? options.Tolerance * 1e-6 : options.Tolerance))
            {
                return new(point, value, true);
            }

            double length = Math.Min(
                1,
                (curvature is null ? Math.Min(1, options.MaxStep) : options.MaxStep) / direction.Max(Math.Abs)
            );
            double noise = 1e-14 * (Math.Abs(value) + 1),
                trialValue = double.NaN;
            bool fell = false;
            for (int attempt = 0; attempt < 40 && !fell; attempt++, length /= 3)
            {
                work.CheckCancelled();
                double slope = 0;
                for (int i = 0; i < n; i++)
                {
                    trial[i] = Clamp(point[i] + (length * direction[i]), i);
                    slope += (trial[i] - point[i]) * gradient[i];
                }

                trialValue = objective(trial, trialGradient);
                fell =
                    double.IsFinite(trialValue)
                    && trialValue < value + (1e-4 * Math.Min(slope, 0))
                    && Array.TrueForAll(trialGradient, double.IsFinite);

                // What is left to gain is lost in the rounding of the value.
                if (!fell && curvature is not null && length * expectedFall < 100 * noise && expectedFall < 1e-6)
                {
                    return new(point, value, true);
                }
            }

            if (!fell && curvature is null)
            {
                return new(point, value, expectedFall < 1e-6);
            }

            curvature = fell
                ? Update(
                    curvature,
                    [.. trial.Select((x, i) => x - point[i])],
                    [.. trialGradient.Select((g, i) => g - gradient[i])]
                )
                : null;
            if (fell)
            {
                (point, trial) = (trial, point);
                (gradient, trialGradient) = (trialGradient, gradient);
                value = trialValue;
            }
        }

        return new(point, value, false);
    }

    // The Newton step over the coordinates that are not pressed against a bound.
    private static double[] Direction(SquareMatrix? curvature, double[] point, double[] gradient, SearchOptions options)
    {
        bool Pressed(int i, double move) =>
            (move < 0 && point[i] <= options.Lower?[i]) || (move > 0 && point[i] >= options.Upper?[i]);
        List<int> free = [.. Enumerable.Range(0, point.Length).Where(i => !Pressed(i, -gradient[i]))];
        while (true)
        {
            double[] step = [.. free.Select(i => -gradient[i])],
                direction = new double[point.Length];
            if (
                curvature is not null
                && SquareMatrix.Of(free.Count, (i, j) => curvature[free[i], free[j]]).Factor() is { } factor
            )
            {
                Cholesky.Solve(factor, free.Count, step);
            }

            for (int i = 0; i < step.Length; i++)
            {
                direction[free[i]] = step[i];
            }

            if (free.RemoveAll(i => Pressed(i, direction[i])) == 0)
            {
                return direction;
            }
        }
    }

    // Powell's damping keeps the Hessian positive definite where the function is not convex.
    private static SquareMatrix Update(SquareMatrix? curvature, double[] step, double[] change)
    {
        double bend = Vectors.Dot(step, change);
        curvature ??= (bend > 0 ? bend / Vectors.Dot(step, step) : 1) * SquareMatrix.Identity(step.Length);
        double[] expected = curvature * step;
        double expectedBend = Vectors.Dot(step, expected);
        if (bend < 0.2 * expectedBend)
        {
            double share = 0.8 * expectedBend / (expectedBend - bend);
            Vectors.Scale(change, share);
            Vectors.AddScaled(change, 1 - share, expected);
            bend = 0.2 * expectedBend;
        }

        curvature.AddOuter(-1 / expectedBend, expected, expected);
        curvature.AddOuter(1 / bend, change, change);
        return curvature;
    }
}
