using AutoModels.Fitting;
using AutoModels.Lattice.Constraints;
using AutoModels.Numerics;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Lattice.Normal.Likelihood;

/// <summary>
/// Profile limits and likelihood-ratio tests for each η. Near the edge of the valid region the likelihood is far from
/// a parabola, and limits from a standard error cover much too seldom.
/// </summary>
internal sealed class DependenceLimits
{
    private const double Tolerance = 1e-5;

    // The loss is infinite past the edge, and a search that interpolates would only creep towards it.
    private const double MostLoss = 4.5;
    private static readonly double[] Shrinkages = [1, 0.999, 0.99, 0.9, 0.5, 0];
    private readonly Func<double[], double> height;
    private readonly double[][] axes;
    private readonly Summit top;
    private readonly ValidRange? range;
    private readonly Work work;

    /// <param name="height">The likelihood to profile. A restricted one has its own maximum, near the estimate.</param>
    public DependenceLimits(Func<double[], double> height, Summit estimate, ValidRange? range, Work work)
    {
        this.height = height;
        this.range = range;
        this.work = work;
        axes = estimate.Axes;
        top = BarrierClimb.Run(height, estimate.Point, axes, Tolerance, work);
    }

    public Coefficient AddTo(Coefficient row, int part)
    {
        double[] shares = Array.ConvertAll(axes, axis => axis[part]);
        double error = Vectors.Norm(shares);

        // The way that all the coefficients move with this one, and the axes along which it stays as it is.
        double[] ridge = LinearCombination.Of(axes, shares, null, top.Point.Length);
        Vectors.Scale(ridge, 1 / (error * error));
        double[][] others = Array.ConvertAll(Face.Whole(axes.Length).On(new(shares, 0))!.Directions, mix =>
            LinearCombination.Of(axes, mix, null, ridge.Length)
        );
        double Loss(double value) => top.Height - Highest(part, value, ridge, others);
        double Limit(int side, double end) =>
            ProfileLimit.Find(
                value => Math.Min(Loss(value), MostLoss),
                top.Point[part],
                side * Tails.Z95 * error,
                end,
                0.002
            ) ?? end;
        double lower = Limit(-1, range?.Lower ?? double.NegativeInfinity);
        double upper = Limit(1, range?.Upper ?? double.PositiveInfinity);
        return row with
        {
            Lower = Math.Min(lower, row.Estimate),
            Upper = Math.Max(upper, row.Estimate),
            PValue = Tails.TwoSided(ProfileLimit.Root(Loss(0))),
        };
    }

    // Where the ridge leaves the valid region, smaller values of the other coefficients may lie inside it.
    private double Highest(int part, double value, double[] ridge, double[][] others)
    {
        double[] onRidge = LinearCombination.Moved(top.Point, value - top.Point[part], ridge);
        foreach (double shrinkage in others.Length == 0 ? Shrinkages[..1] : Shrinkages)
        {
            double[] start = [.. onRidge.Select((own, index) => index == part ? value : shrinkage * own)];
            if (
                BarrierClimb.Run(height, start, others, Tolerance, work).Height
                is > double.NegativeInfinity
                    and var found
            )
            {
                return found;
            }
        }

        return double.NegativeInfinity;
    }
}
