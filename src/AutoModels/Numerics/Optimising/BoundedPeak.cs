using AutoModels.Numerics.Dense;

namespace AutoModels.Numerics.Optimising;

/// <summary>
/// Roughly where a density lies within bounds, from differences of minus its log. It is a start for Markov chains, so
/// it gives a spread even where the density is level or bends the wrong way.
/// </summary>
internal sealed class BoundedPeak((double Lower, double Upper)[] bounds)
{
    private const double UsualStep = 1e-3;
    private readonly double[] widths = Array.ConvertAll(bounds, bound => bound.Upper - bound.Lower);

    // The search keeps three steps from each bound, so that no difference crosses one.
    private double Step => widths.Select(width => width / 12).Append(UsualStep).Min();

    public Objective WithGradient(Func<double[], double> loss) => FiniteDifferences.WithGradient(loss, Step / 10);

    public double[] Inside(double[] point) =>
        [.. point.Select((value, i) => Math.Clamp(value, bounds[i].Lower + (3 * Step), bounds[i].Upper - (3 * Step)))];

    public Minimum Find(Objective loss, double[] start, double tolerance, Work work)
    {
        var options = new SearchOptions
        {
            Lower = Inside(Vectors.Filled(start.Length, double.NegativeInfinity)),
            Upper = Inside(Vectors.Filled(start.Length, double.PositiveInfinity)),
            Tolerance = tolerance,
            MaxStep = 0.5,
        };
        return Optimiser.Minimise(loss, start, options, work);
    }

    /// <summary>The inverse of the curvature. Bounds have no curvature, but they do limit the spread.</summary>
    /// <param name="slope">The loss's gradient, along which the density falls away from a bound that it is on.</param>
    public SquareMatrix Covariance(Objective loss, double[] peak, Work work, double[]? slope = null)
    {
        SquareMatrix bend = FiniteDifferences.Hessian(loss, peak, work, Step);
        double Least(int i) => 0.1 + Math.Pow(slope?[i] ?? 0, 2) + (12 / (widths[i] * widths[i]));
        double Alone(int i) => 1 / (Least(i) + (bend[i, i] > 0 ? bend[i, i] : 10));
        return SquareMatrix.Of(peak.Length, (i, j) => bend[i, j] + (i == j ? Least(i) : 0)).Inverse()
            ?? SquareMatrix.Of(peak.Length, (i, j) => i == j ? Alone(i) : 0);
    }
}
