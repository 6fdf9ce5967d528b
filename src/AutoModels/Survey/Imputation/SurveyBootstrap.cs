using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Resampling;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Numerics;
using AutoModels.Survey.Totals;

namespace AutoModels.Survey.Imputation;

/// <summary>
/// Sampling error for a survey fit: draw a whole map from the model, hide the same sites, and apply the method again.
/// </summary>
internal static class SurveyBootstrap
{
    public const int DefaultReplicates = 500;

    public static string Describe(DrawRequest request) =>
        $"{Choice(request).Describe()} from the fitted model, with the same sites hidden";

    public static double[]?[] Replicate(SurveyFit fit, DrawRequest request, Work work)
    {
        fit.RequireEstimate("be bootstrapped");
        fit.Design.RequireComplete("Simulating");
        var survey = PartialSurvey.Of(fit.Design, work);
        var estimator = SurveyEstimator.ForRefits(fit);
        Func<MapSource> sources = MapSources.Of(
            fit,
            Choice(request),
            Array.ConvertAll(survey.Response, _ => double.NaN),
            work
        );
        double estimated = survey.Angle(fit.Parameters[0].Estimate);
        return Bootstrap.Replicates(
            request,
            sources,
            (number, draw) =>
            {
                var random = new RandomSource(request.Seed, number);
                double[] map = draw(random);
                if (
                    estimator.Estimate(survey.Observing(map, survey.Unsurveyed), (long)random.NextBits(), work.Inner())
                    is not { Failure: null } found
                )
                {
                    return null;
                }

                // The total to be estimated is this landscape's own, not the model's mean, so a replicate gives the
                // estimate less its own error.
                double error = survey.Angle(found.OccupiedSites) - survey.Angle(map.Sum());
                return [.. found.Coefficients, survey.Total(estimated - error)];
            },
            work
        );
    }

    // A thin survey often overstates the dependence, to where a perfect draw would never finish.
    private static SamplerChoice Choice(DrawRequest request) =>
        SamplerChoice.Of(request.Sampler ?? Sampler.Gibbs, request.Sweeps);
}
