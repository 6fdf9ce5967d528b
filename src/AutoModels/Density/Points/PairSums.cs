using AutoModels.Data;
using AutoModels.Density.Inference;
using AutoModels.Density.Surface;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using MathNet.Numerics;

namespace AutoModels.Density.Points;

/// <summary>
/// The sums Q = rᵀKr over pairs of residual counts, for Gaussian kernels K of doubling scales, and what is expected of
/// them. With M the expected counts on a diagonal, X the terms and C the inverse information, fitting turns the counts'
/// errors e into r = (I − MXCXᵀ) e. That takes up much of any wide clustering, and the expectations allow for it.
/// </summary>
internal sealed class PairSums
{
    // The share of independent patterns that are taken for clustered, at most.
    private const double Level = 0.02;

    // In bins. Anything finer is left to the first kernel, which pairs points within a bin.
    private const double FinestScale = 0.6;

    // Wider clustering than these shares of the mask cannot be told from a trend.
    private const double WidestOfBreadth = 1 / 4.5;
    private const double WidestOfLength = 1 / 10.0;
    private readonly DensitySurface surface;
    private readonly CellBins bins;
    private readonly double[] expected;
    private readonly double points;

    // For each kernel: KMX, and XᵀMKMX.
    private readonly double[][][] smoothed;
    private readonly SquareMatrix[] products;

    private PairSums(DensitySurface surface, double[] counts, SquareMatrix inverse, Work work)
    {
        this.surface = surface;
        Inverse = inverse;
        bins = new(surface.Habitat);
        points = counts.Sum();
        expected = bins.Sum(surface.Counts);
        List<double> scales = [];
        double widest = Math.Max(WidestOfBreadth * bins.Breadth, WidestOfLength * bins.Length);
        for (double scale = widest; scale >= FinestScale * Math.Min(1, bins.Aspect); scale /= 2)
        {
            scales.Insert(0, scale);
        }

        Scales = [0, .. scales];
        double[] residuals = bins.Sum(counts);
        Vectors.AddScaled(residuals, -1, expected);
        Observed = Array.ConvertAll(Scales, scale => Vectors.Dot(residuals, bins.Smooth(residuals, scale)));
        double[][] weighted = Array.ConvertAll(surface.Slopes, slope => bins.Sum(slope, surface.Counts));
        smoothed = new double[Scales.Length][][];
        products = new SquareMatrix[Scales.Length];
        work.For("Measuring clustering", Scales.Length, kernel =>
        {
            smoothed[kernel] = Array.ConvertAll(weighted, column => bins.Smooth(column, Scales[kernel]));
            products[kernel] = LeastSquares.Products(weighted, smoothed[kernel]);
        });
    }

    public double[] Scales { get; }

    /// <summary>Q for each kernel.</summary>
    public double[] Observed { get; }

    /// <summary>C.</summary>
    public SquareMatrix Inverse { get; }

    /// <param name="covariance">The likelihood's own at the point, which is C unless N has a ceiling.</param>
    public static PairSums Of(
        DensityLikelihood likelihood,
        double[] point,
        SquareMatrix covariance,
        SpatialData points,
        Work work
    )
    {
        Population population = likelihood.Population;
        if (likelihood.Ceiling is not null)
        {
            covariance = DensityMaximum.CovarianceAt(PointLikelihood.Of(population, points, null), point, work)
                ?? covariance;
        }

        population.MoveTo(point);
        return new(
            population.SurfaceOf(0, 0),
            PointLikelihood.CellCounts(population.HabitatOf(0), points),
            covariance,
            work
        );
    }

    /// <summary>Whether any kernel's Q is too large for independent points.</summary>
    public bool ShowClustering() => Enumerable.Range(0, Scales.Length).Min(PValue) < Level / Scales.Length;

    public double Mass(int kernel) => bins.Mass(Scales[kernel]);

    /// <summary>E(Q) for independent points.</summary>
    public double Independent(int kernel) => points - (Inverse * products[kernel]).Trace;

    /// <summary>What E(Q) gains from a pair correlation of 1 plus the other kernel.</summary>
    public double Gain(int kernel, int other)
    {
        double[][] weighted = Array.ConvertAll(smoothed[other], column =>
        {
            double[] product = new double[column.Length];
            Vectors.Multiply(column, expected, product);
            return product;
        });
        double cross = (Inverse * LeastSquares.Products(weighted, smoothed[kernel])).Trace;
        return Pairs(kernel, other) - (2 * cross) + (Inverse * products[other] * Inverse * products[kernel]).Trace;
    }

    /// <summary>What the score's variance gains from the same.</summary>
    public SquareMatrix ScoreGain(int kernel)
    {
        if (kernel > 0)
        {
            return products[kernel];
        }

        // A cluster within a bin may lie within one cell, which is the worst case for a term that varies in the bin.
        double[] Weighted(double[] slope) =>
            [.. slope.Select((value, cell) => value * surface.Counts[cell] * expected[bins.Of[cell]])];
        return LeastSquares.Products(Array.ConvertAll(surface.Slopes, Weighted), surface.Slopes);
    }

    // The expected pairs, weighted by the product of two kernels, which is again Gaussian.
    private double Pairs(int kernel, int other)
    {
        double scale =
            kernel == 0 || other == 0
                ? 0
                : Scales[kernel] * Scales[other] / double.Hypot(Scales[kernel], Scales[other]);
        return Vectors.Dot(expected, bins.Smooth(expected, scale));
    }

    // From a gamma distribution with Q's first three cumulants. Its skew is that of a quadratic form in normals, plus
    // that of a count of close pairs when there are few.
    private double PValue(int kernel)
    {
        double mean = Independent(kernel);
        double variance = 2 * Gain(kernel, kernel);
        if (!(variance > 1e-6 * Pairs(kernel, kernel) && mean > 0))
        {
            return 1;
        }

        double deviation = Math.Sqrt(variance);
        double skew = (8.0 / 3 * deviation / mean) + (2 / deviation);
        double shape = 4 / (skew * skew);
        double value = shape + (Math.Sqrt(shape) * (Observed[kernel] - mean) / deviation);
        return value > 0 ? SpecialFunctions.GammaUpperRegularized(shape, value) : 1;
    }
}
