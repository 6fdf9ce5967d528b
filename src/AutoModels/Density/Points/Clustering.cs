using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Density.Points;

/// <summary>
/// The pair correlation g of a pattern, and what it adds to the variance of the estimates (Waagepetersen 2007). g − 1
/// is a sum of the kernels with weights τ ≥ 0, so that clusters of any size, or of several sizes, can be matched. The
/// differences between the sums of successive kernels are bands of the residuals' spectrum. They are nearly independent
/// multiples of χ², and τ maximises their likelihood.
/// </summary>
internal sealed class Clustering
{
    private const int Steps = 2000;
    private const double FewestDegrees = 3;
    private const double MostDegrees = 1e4;

    // For each kernel, the degrees of freedom behind its τ.
    private readonly double[] degrees;

    public Clustering(PairSums sums)
    {
        int count = sums.Scales.Length;
        int[] kernels = [.. Enumerable.Range(0, count)];
        double[] masses = Array.ConvertAll(kernels, sums.Mass);
        double[] Bands(double[] values) =>
            Array.ConvertAll(kernels, k =>
                (values[k] / masses[k]) - (k + 1 < count ? values[k + 1] / masses[k + 1] : 0)
            );
        double[] observed = Bands(sums.Observed);
        double[] independent = Bands(Array.ConvertAll(kernels, sums.Independent));

        // gains[kernel][band]. Independent points give a band the variance 2 × Bands of its gains.
        double[][] gains = Array.ConvertAll(kernels, other =>
            Bands(Array.ConvertAll(kernels, k => sums.Gain(k, other)))
        );
        double Freedom(int band)
        {
            double halfVariance = Bands(Array.ConvertAll(gains, gain => gain[band]))[band];
            return independent[band] > 0 && halfVariance > 0 ? independent[band] * independent[band] / halfVariance : 0;
        }

        double[] freedom = Array.ConvertAll(kernels, Freedom);
        int[] bands = Array.FindAll(kernels, band => freedom[band] > 0);
        double[] weights = Array.ConvertAll(gains, gain => Math.Max(0, 0.1 * observed.Sum() / gain.Sum()));
        double[] fitted = new double[count];

        // Multiplicative steps keep τ positive, and never lower the likelihood.
        for (int step = 0; step < Steps; step++)
        {
            independent.CopyTo(fitted, 0);
            for (int kernel = 0; kernel < count; kernel++)
            {
                Vectors.AddScaled(fitted, weights[kernel], gains[kernel]);
            }

            for (int kernel = 0; kernel < count; kernel++)
            {
                double up = 0;
                double down = 0;
                foreach (int band in bands)
                {
                    double pull = freedom[band] * Math.Max(0, gains[kernel][band]) / fitted[band];
                    up += pull * Math.Max(0, observed[band]) / fitted[band];
                    down += pull;
                }

                weights[kernel] *= down > 0 ? Math.Sqrt(up / down) : 0;
            }
        }

        Parts = Array.ConvertAll(kernels, kernel => weights[kernel] * sums.Inverse.Sandwich(sums.ScoreGain(kernel)));
        degrees = Array.ConvertAll(kernels, kernel =>
            bands.Sum(band => freedom[band] * Math.Pow(weights[kernel] * gains[kernel][band] / fitted[band], 2))
        );
    }

    /// <summary>What each kernel adds to the covariance of the working coefficients.</summary>
    public SquareMatrix[] Parts { get; }

    public SquareMatrix Widen(SquareMatrix naive) => Parts.Aggregate(naive, (sum, part) => sum + part);

    /// <summary>Satterthwaite's degrees of freedom for an estimate.</summary>
    /// <param name="variances">Its naive variance, which is known, and then what each part adds.</param>
    public double Degrees(double[] variances)
    {
        double total = variances.Sum();
        double doubt = 0;
        for (int kernel = 0; kernel < degrees.Length; kernel++)
        {
            // A τ that has all but vanished is at its bound, where it has no error.
            double share = variances[kernel + 1] / total;
            doubt += share > 0.01 && degrees[kernel] > 0 ? share * share / degrees[kernel] : 0;
        }

        return Math.Clamp(1 / doubt, FewestDegrees, MostDegrees);
    }
}
