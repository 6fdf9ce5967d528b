using AutoModels.Covariance;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Geostatistics.Likelihood;

/// <summary>
/// The likelihood as the optimiser sees it. A point is the nugget's ratio, on a scale that is logarithmic but reaches
/// its bound in a finite distance, and the log of the range.
/// </summary>
internal sealed class LikelihoodSurface
{
    /// <summary>The search keeps this much nugget, with which no matrix is singular.</summary>
    public const double LeastRatio = 1e-8;

    private const double MostRatio = 1e5;
    private readonly double knee;
    private readonly Work work;

    public LikelihoodSurface(FieldLikelihood likelihood, SampleSpacing spacing, Work work)
    {
        (Likelihood, this.work) = (likelihood, work);
        knee = likelihood.Correlation.IsSmooth ? 1e-6 : 1e-3;
        Reach = likelihood.Correlation.DistanceAt(VariogramModel.Negligible);
        Lower = [0, Math.Log(spacing.Shortest / Reach / 3)];
        Upper = [Coordinate(MostRatio), Math.Log(100 * spacing.Longest / Reach)];
    }

    public FieldLikelihood Likelihood { get; }

    /// <summary>The practical range, in ranges.</summary>
    public double Reach { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double Ratio(double coordinate) => LeastRatio + (knee * (Math.Exp(coordinate) - 1));

    public double Coordinate(double ratio) => Math.Log(1 + (Math.Max(0, ratio - LeastRatio) / knee));

    /// <summary>Minus the log-likelihood, at the best variance.</summary>
    public double Loss(double[] point)
    {
        work.Report("Maximising the likelihood", 0, 0);
        return Likelihood.MoveTo(Ratio(point[0]), Math.Exp(point[1]))
            ? Likelihood.Loss(Likelihood.BestVariance)
            : double.PositiveInfinity;
    }

    /// <summary>The nearest minimum of the loss.</summary>
    public Minimum Descend(double[] start) =>
        Descend(
            start,
            new()
            {
                Lower = Lower,
                Upper = Upper,
                Tolerance = 1e-9,
            }
        );

    /// <summary>
    /// The same within other bounds, and with at most one of the nugget and the partial sill held at a value.
    /// </summary>
    public Minimum Descend(double[] start, SearchOptions options, double? nugget = null, double? partialSill = null)
    {
        double Objective(ReadOnlySpan<double> point, Span<double> gradient)
        {
            double ratio = Ratio(point[0]);
            if (!Likelihood.MoveTo(ratio, Math.Exp(point[1])))
            {
                return double.PositiveInfinity;
            }

            double variance = partialSill ?? nugget / ratio ?? Likelihood.BestVariance;
            (double byRatio, gradient[1], double byVariance) = Likelihood.Slopes(variance);
            gradient[0] = (byRatio - (nugget is null ? 0 : byVariance / ratio)) * knee * Math.Exp(point[0]);
            return Likelihood.Loss(variance);
        }

        SquareMatrix? spread =
            nugget is null && partialSill is null && double.IsFinite(Loss(start)) ? Spread(start[0]) : null;
        return Optimiser.Minimise(Objective, start, options with { InverseHessian = spread, MaxStep = 2 }, work);
    }

    // The ridge keeps the first step short where the surface is flat.
    private SquareMatrix? Spread(double coordinate)
    {
        SquareMatrix information = Likelihood.Information();
        double[] scales = [knee * Math.Exp(coordinate), 1, 1];
        return
            SquareMatrix.Of(3, (i, j) => (information[i, j] * scales[i] * scales[j]) + (i == j ? 0.01 : 0)).Inverse()
                is { } inverse
            ? SquareMatrix.Of(2, (i, j) => inverse[i, j])
            : null;
    }
}
