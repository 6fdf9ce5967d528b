using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Normal.Likelihood;

/// <summary>Where a climb ended.</summary>
/// <param name="Axes">Steps of one standard error, whose outer products add up to the covariance.</param>
internal sealed record Summit(double[] Point, double Height, double[][] Axes, bool Converged);

/// <summary>
/// Newton's method for a log-likelihood that falls to −∞ at the edge of the valid region. The maximum of a smooth map
/// lies a hair from that edge, where the fixed differences of the general optimiser would step outside. So differences
/// are taken along axes of one standard error, which shrink as the edge comes near.
/// </summary>
internal static class BarrierClimb
{
    /// <summary>The length of a difference, in standard errors.</summary>
    public const double Step = 0.01;

    private const int MostRounds = 60;

    /// <param name="axes">A first guess at the axes. The climb stays in the space that they span.</param>
    /// <param name="tolerance">On the squared distance to the top, in standard errors.</param>
    public static Summit Run(
        Func<double[], double> height,
        double[] start,
        double[][] axes,
        double tolerance,
        Work work
    )
    {
        var here = new Summit(start, height(start), axes, axes.Length == 0);
        for (int round = 0; round < MostRounds && !here.Converged && double.IsFinite(here.Height); round++)
        {
            work.Report("Maximising the likelihood", round, 0);
            here = Advance(height, here, tolerance);
        }

        return here;
    }

    private static Summit Advance(Func<double[], double> height, Summit here, double tolerance)
    {
        int size = here.Axes.Length;
        (double[] slopes, SquareMatrix bends) = Differences(height, here);
        if (!Array.TrueForAll(bends.Values, double.IsFinite))
        {
            return here with
            {
                Axes = Array.ConvertAll(here.Axes, axis => Array.ConvertAll(axis, value => value / 10)),
            };
        }

        // Away from the edge the surface need not be concave, and is then bent until it is.
        double[]? curved = bends.Factor();
        double[]? factor = curved;
        for (double ridge = 0.01; factor is null; ridge *= 4)
        {
            factor = (bends + (ridge * SquareMatrix.Identity(size))).Factor();
        }

        double[][] axes = Rescaled(here.Axes, factor);
        Cholesky.SolveLower(factor, size, slopes);
        double distance = Vectors.Dot(slopes, slopes);
        bool isScaled = curved is not null && Enumerable.Range(0, size).All(i => bends[i, i] is > 0.1 and < 10);
        double[] step = LinearCombination.Of(axes, slopes, null, here.Point.Length);
        for (double share = 1; distance > tolerance && share * share * distance > 1e-10; share /= 2)
        {
            double[] point = LinearCombination.Moved(here.Point, share, step);
            if (height(point) is var higher && higher > here.Height)
            {
                return new(point, higher, axes, false);
            }
        }

        return here with
        {
            Axes = axes,
            Converged = isScaled && distance < Math.Max(tolerance, 1e-4),
        };
    }

    /// <summary>The gradient and the negated Hessian, along the axes.</summary>
    private static (double[] Slopes, SquareMatrix Bends) Differences(Func<double[], double> height, Summit here)
    {
        (double Slope, double Bend) Along(double[] axis)
        {
            double ahead = height(LinearCombination.Moved(here.Point, Step, axis));
            double behind = height(LinearCombination.Moved(here.Point, -Step, axis));
            return ((ahead - behind) / (2 * Step), ((2 * here.Height) - ahead - behind) / (Step * Step));
        }

        double[] slopes = new double[here.Axes.Length];
        SquareMatrix bends = SquareMatrix.Zero(slopes.Length);
        for (int i = 0; i < slopes.Length; i++)
        {
            (slopes[i], bends[i, i]) = Along(here.Axes[i]);
            for (int j = 0; j < i; j++)
            {
                bends[i, j] =
                    (Along(LinearCombination.Moved(here.Axes[i], 1, here.Axes[j])).Bend - bends[i, i] - bends[j, j])
                    / 2;
                bends[j, i] = bends[i, j];
            }
        }

        return (slopes, bends);
    }

    /// <summary>The axes along which a Hessian L Lᵀ becomes the identity.</summary>
    private static double[][] Rescaled(double[][] axes, double[] factor)
    {
        double[] Axis(int index)
        {
            double[] mix = new double[axes.Length];
            mix[index] = 1;
            Cholesky.SolveUpper(factor, axes.Length, mix);
            return LinearCombination.Of(axes, mix, null, axes[index].Length);
        }

        return [.. Enumerable.Range(0, axes.Length).Select(Axis)];
    }
}
