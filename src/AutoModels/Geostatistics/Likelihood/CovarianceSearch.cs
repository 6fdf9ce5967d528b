using AutoModels.Covariance;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Geostatistics.Likelihood;

/// <summary>The covariance of greatest likelihood.</summary>
/// <param name="Gain">How far its log-likelihood is above that of independent samples.</param>
/// <param name="NeedsNugget">
/// Whether the likelihood would have no nugget, but the matrix would then be singular.
/// </param>
internal sealed record CovarianceEstimate(
    FieldCovariance Covariance,
    double LogLikelihood,
    double Gain,
    bool Converged,
    bool NeedsNugget = false
);

/// <summary>Maximises the likelihood from the best points of a scan, since it can have several maxima.</summary>
internal static class CovarianceSearch
{
    // Many samples make the likelihood both dearer and better behaved, so their scan is coarser.
    private const int ManySamples = 500;

    // A field that adds less than this to the log-likelihood is no field.
    private const double NoGain = 1e-4;

    /// <summary>Leaves the likelihood at the estimate.</summary>
    public static CovarianceEstimate Run(LikelihoodSurface surface, SampleSpacing spacing)
    {
        FieldLikelihood likelihood = surface.Likelihood;
        likelihood.MoveTo(1, 1, field: 0);
        double independent = likelihood.Loss(likelihood.BestVariance);
        bool many = likelihood.Freedom > ManySamples;
        double[] ratios =
            many ? [0.2]
            : likelihood.Correlation.IsSmooth ? [1e-4, 0.03, 0.3, 3]
            : [0.03, 0.3, 3];
        IEnumerable<double> ranges = Between(
            Math.Log(spacing.Typical / surface.Reach),
            Math.Log(2 * spacing.Longest / surface.Reach),
            many ? 7 : 12
        );
        Minimum best = FromDips(
            surface,
            ranges.Select(range => ratios.Select(ratio => (double[])[surface.Coordinate(ratio), range])),
            null
        );
        if (likelihood.Correlation.Model == CorrelationModel.Spherical)
        {
            best = AlongRidge(surface, best, spacing);
        }

        double gain = independent - best.Value,
            range = Math.Exp(best.Point[1]);
        if (!(gain > NoGain))
        {
            likelihood.MoveTo(1, 1, field: 0);
            return new(
                new(likelihood.Correlation, likelihood.BestVariance, 0, Math.Exp(surface.Lower[1])),
                -independent,
                0,
                true
            );
        }

        // On the bound the nugget is 0, if the matrix is then so well conditioned that the least ratio made no
        // difference.
        bool onBound = best.Point[0] == 0,
            none = onBound && likelihood.MoveTo(0, range, tolerance: 100 * LikelihoodSurface.LeastRatio);
        double ratio = none ? 0 : surface.Ratio(best.Point[0]);
        if (!none)
        {
            likelihood.MoveTo(ratio, range);
        }

        double variance = likelihood.BestVariance;
        return new(
            new(likelihood.Correlation, ratio * variance, variance, range),
            -likelihood.Loss(variance),
            gain,
            best.Converged,
            onBound && !none
        );
    }

    // The spherical likelihood ripples with the range, along the ridge where the variogram's slope at 0 stays the same.
    private static Minimum AlongRidge(LikelihoodSurface surface, Minimum best, SampleSpacing spacing)
    {
        double centre = Math.Min(best.Point[1], Math.Log(spacing.Longest));
        IEnumerable<double> ranges = Between(
            Math.Max(surface.Lower[1], centre - 1.5),
            Math.Min(Math.Log(1.5 * spacing.Longest), centre + 1.5),
            60
        );
        return FromDips(
            surface,
            ranges.Select(range =>
                (double[][])
                    [
                        [surface.Coordinate(surface.Ratio(best.Point[0]) * Math.Exp(best.Point[1] - range)), range],
                    ]
            ),
            best
        );
    }

    /// <param name="scan">For each range in turn, the points to try.</param>
    private static Minimum FromDips(LikelihoodSurface surface, IEnumerable<IEnumerable<double[]>> scan, Minimum? best)
    {
        const double WorthTrying = 5;
        Minimum[] starts =
        [
            .. scan.Select(points =>
                points.Select(point => new Minimum(point, surface.Loss(point), false)).MinBy(start => start.Value)!
            ),
        ];
        double[] values = Array.ConvertAll(starts, start => start.Value);
        foreach (int dip in Optimiser.LowestDips(values, 4).Where(dip => values[dip] <= values.Min() + WorthTrying))
        {
            Minimum found = surface.Descend(starts[dip].Point);
            best = best is null || found.Value < best.Value ? found : best;
        }

        return best!;
    }

    private static IEnumerable<double> Between(double from, double to, int count) =>
        Enumerable.Range(0, count).Select(i => from + ((to - from) * i / (count - 1)));
}
