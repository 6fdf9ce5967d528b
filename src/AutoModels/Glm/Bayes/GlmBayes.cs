using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Responses;
using AutoModels.Glm.Prediction;
using AutoModels.Lattice;
using AutoModels.Numerics;

namespace AutoModels.Glm.Bayes;

/// <summary>Fits a GLM by sampling from its posterior, with the priors that a GLMM gives the same terms.</summary>
internal static class GlmBayes
{
    public static GlmFit Fit(GlmProblem problem, BayesRequest request, Work work)
    {
        if (problem.Model.Family.IsQuasi())
        {
            throw Errors.Conflict(
                $"-Family {problem.Model.Family} has no likelihood, so -Method Bayes cannot fit it. For overdispersed "
                    + "counts use -Family NegativeBinomial, or Invoke-SpatialGlmmFit -Effect Independent."
            );
        }

        var plain = GlmEstimate.Refit(problem.Rows, problem.Response, work);
        if (problem.Model.Family == Family.Normal)
        {
            ResponseChecks.RequireResidualVariation(
                problem.Design,
                problem.Response,
                plain.Dispersion() * problem.Freedom
            );
        }

        var posterior = new GlmPosterior(problem, request.Priors);
        string[] separation = GlmPriors.CheckSeparation(posterior.Priors, plain);
        var peak = new GlmPeak(posterior, posterior.PositionOf(plain), work);
        ChainSettings settings = request.Settings(defaultBurnIn: 300);
        MetropolisChain NewChain(int number, RandomSource random)
        {
            var rows = new RowValues(problem.Sites.Length);
            double LogDensity(double[] position) => posterior.LogDensity(position, rows);
            return new(LogDensity, posterior.Values, peak.Position, peak.Covariance, settings.BurnIn, random);
        }

        (DrawTable draws, _) = MarkovChains.Run(posterior.Names, settings, NewChain, work);
        string? overdispersion = plain.Converged ? GlmDoubts.Overdispersion(problem, plain, isBayes: true) : null;
        FitResult result = problem.PlainResult(nameof(GlmMethod.Bayes));
        result = result with
        {
            Details = [.. result.Details, new("Priors", posterior.Priors.ToString())],
            Warnings =
            [
                .. result.Warnings,
                .. separation,
                .. overdispersion is null ? [] : new[] { overdispersion },
                .. posterior.Walked.SelectMany(prior => prior.BoundWarnings(draws)),
                .. GlmPriors.ExposureWarnings(posterior.Priors, problem, draws),
            ],
        };
        var fit = new GlmFit(
            PosteriorSummary.Report(result, draws, problem.Names.Length, settings),
            problem.Model with
            {
                Sampling = SamplingPlan.Of(request, settings),
            }
        );
        return draws.Count > 1 ? new(fit.Result with { Criterion = Waic(fit, problem, work) }, fit.State) : fit;
    }

    private static Criterion Waic(GlmFit fit, GlmProblem problem, Work work)
    {
        var sites = new GlmSites(problem.Design, problem.Model);
        GlmPoint[] points = GlmPoint.Spanning(fit, Math.Clamp(20_000_000 / problem.Sites.Length, 500, 4000));
        double[] LogProbabilities(int fitted)
        {
            int row = problem.Sites[fitted];
            double y = problem.Response[fitted];
            return Array.ConvertAll(points, point =>
                point.Law.LogProbability(y, sites.Predictor(point, row), sites.Trials(row))
            );
        }

        return Criterion.Waic(problem.Sites.Length, LogProbabilities, work);
    }
}
