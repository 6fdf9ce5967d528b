using AutoModels.Covariance;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Resampling;
using AutoModels.Geostatistics.Kriging;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Likelihood;

/// <summary>Draws samples from a fitted field, and fits each set by the same search as the original.</summary>
internal static class FieldBootstrap
{
    // Past this, each thread's own matrices would take too much memory, so the threads share one refit instead.
    private const int MostInParallel = 1500;

    /// <param name="method">Null to estimate only the trend.</param>
    public static double[]?[] Replicate(
        SampleSet samples,
        FieldCovariance covariance,
        double[] coefficients,
        GeostatisticalMethod? method,
        DrawRequest request,
        Work work
    )
    {
        var sampler = new FieldSampler(samples.Sites, covariance, work);
        double[] trend = samples.Basis.ToWorking(coefficients);
        SampleSpacing? spacing = method is null ? null : SampleSpacing.Of(samples.Sites, samples.Data, work);
        (Work outer, Work inner) = samples.Count <= MostInParallel ? (work, work.Inner()) : (work.Inner(), work);
        return Bootstrap.Replicates(
            request,
            number =>
            {
                double[] response = sampler.Draw(new(request.Seed, number));
                LinearCombination.Add(response, 1, samples.Basis.Columns, trend);

                if (spacing is null)
                {
                    var regression = new WhitenedRegression(samples.Count, trend.Length);
                    regression.Solve(sampler.Factor, sampler.Size, samples.Basis.Columns, response);
                    return
                    [
                        .. GeostatisticalFitter.Coefficients(samples, regression),
                        double.NaN,
                        double.NaN,
                        double.NaN,
                    ];
                }

                var likelihood = new FieldLikelihood(
                    samples,
                    response,
                    covariance.Correlation,
                    method == GeostatisticalMethod.Reml,
                    inner
                );

                // A pure nugget has no range.
                return
                    CovarianceSearch.Run(new(likelihood, spacing, inner), spacing)
                        is { Converged: true, Covariance: var refit }
                    ?
                    [
                        .. GeostatisticalFitter.Coefficients(samples, likelihood.Regression),
                        refit.Nugget,
                        refit.PartialSill,
                        refit.PartialSill > 0 ? refit.Range : double.NaN,
                    ]
                    : null;
            },
            outer
        );
    }
}
