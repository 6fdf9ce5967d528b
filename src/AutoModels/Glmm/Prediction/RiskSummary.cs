using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Numerics;
using Normal = MathNet.Numerics.Distributions.Normal;

namespace AutoModels.Glmm.Prediction;

/// <summary>What is known of one site's relative risk or probability.</summary>
/// <param name="SpatialEffect">The mean of the spatial effect, on the scale of the link.</param>
internal readonly record struct RiskSummary(
    double Mean,
    double Sd,
    double Lower,
    double Upper,
    double Exceedance,
    double SpatialEffect
)
{
    private static readonly RiskSummary Unknown = new(
        double.NaN,
        double.NaN,
        double.NaN,
        double.NaN,
        double.NaN,
        double.NaN
    );

    /// <summary>From a normal distribution on the scale of the link.</summary>
    public static RiskSummary OfNormal(Link link, double mean, double variance, double threshold, double spatialEffect)
    {
        if (double.IsNaN(mean))
        {
            return Unknown;
        }

        double sd = Math.Sqrt(variance);
        (double average, double spread) =
            link == Link.Log ? LogNormalMoments(mean, variance) : LogitNormalMoments(mean, sd);
        double exceedance = Normal.CDF(0, 1, (mean - link.Predictor(threshold)) / sd);
        return new(
            average,
            spread,
            link.Mean(mean - (Tails.Z95 * sd)),
            link.Mean(mean + (Tails.Z95 * sd)),
            exceedance,
            spatialEffect
        );
    }

    /// <summary>From draws on the scale of the link.</summary>
    public static RiskSummary OfDraws(Link link, double[] draws, double threshold, double spatialEffect)
    {
        if (double.IsNaN(draws[0]))
        {
            return Unknown;
        }

        double[] risks = Array.ConvertAll(draws, draw => link.Mean(draw));
        (double lower, double upper) = Sample.CentralInterval(risks);
        return new(
            Sample.Mean(risks),
            Sample.StandardDeviation(risks),
            lower,
            upper,
            (double)risks.Count(risk => risk > threshold) / risks.Length,
            spatialEffect
        );
    }

    private static (double Mean, double Sd) LogNormalMoments(double mean, double variance) =>
        (
            Math.Exp(mean + (variance / 2)),
            Math.Exp(mean + (variance / 2)) * Math.Sqrt(2 * Math.Exp(variance / 2) * Math.Sinh(variance / 2))
        );

    // The trapezium rule converges geometrically here, once its step is well inside the logistic function's poles.
    private static (double Mean, double Sd) LogitNormalMoments(double mean, double sd)
    {
        double step = Math.Clamp(1 / sd, 0.01, 0.5),
            median = LogisticCurve.Probability(mean),
            first = 0,
            second = 0;
        for (double z = -8; z <= 8; z += step)
        {
            double apart = LogisticCurve.Probability(mean + (sd * z)) - median,
                weight = step * Normal.PDF(0, 1, z);
            first += weight * apart;
            second += weight * apart * apart;
        }

        return (median + first, Math.Sqrt(Math.Max(0, second - (first * first))));
    }
}
