using AutoModels.Covariance;
using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Geostatistics.Glmm;
using AutoModels.Glm;
using AutoModels.Glm.Bayes;

namespace AutoModels.Glmm.Bayes;

/// <summary>Fits a GLMM by sampling from its posterior.</summary>
internal static class GlmmBayes
{
    public static SpatialGlmmFit Fit(GlmmProblem problem, BayesRequest request, Work work)
    {
        FitResult result = GlmmReport.Start(problem, "Bayes");
        var priors = new GlmmPriors(problem, request.Priors);
        var plain = new GlmEstimate(problem.Glm.Rows, problem.Counts, work);
        string[] separation = GlmPriors.CheckSeparation(priors.Regression, plain);
        var peak = PosteriorPeak.Find(
            problem,
            priors,
            plain.Converged ? plain.Working : new double[plain.Working.Length],
            work
        );
        ChainSettings settings = request.Settings(defaultBurnIn: 300) with
        {
            FirstIterations = problem.Size <= 200 ? 1000 : 500,
        };
        int quota = Math.Max(1, Math.Clamp(1_000_000 / problem.Size, 500, 2000) / settings.Chains);
        string[] names = [.. problem.Glm.Names, .. priors.Parameters.Select(parameter => parameter.Name)];
        (DrawTable draws, GlmmChain[] chains) = MarkovChains.Run(
            names,
            settings,
            (_, random) => new GlmmChain(problem, priors, peak, settings.BurnIn, quota, random, work.Inner()),
            work
        );
        EffectDraw[] kept = [.. chains.SelectMany(chain => chain.Kept)];
        result = result with
        {
            Details = [.. result.Details, new("Priors", priors.Regression.ToString())],
            Warnings =
            [
                .. result.Warnings,
                .. separation,
                .. priors.Walked.SelectMany(prior => prior.BoundWarnings(draws)),
                .. GlmPriors.ExposureWarnings(priors.Regression, problem.Glm, draws),
            ],
            Criterion = kept.Length > 1 ? Waic(problem, kept, work) : null,
        };
        var sample = new PosteriorSample(SamplingPlan.Of(request, settings), kept);
        result = PosteriorSummary.Report(result, draws, problem.Glm.Names.Length, settings);
        Coefficient Plain(Coefficient row, GlmmParameter parameter) =>
            parameter.IsHeldIn(problem.Model) ? new(row.Term, parameter.Of(kept[0].Point)) : row;
        result = result with { Parameters = [.. result.Parameters.Zip(priors.Parameters, Plain)] };
        return new(result, new(problem.Model, null, sample));
    }

    private static Criterion Waic(GlmmProblem problem, EffectDraw[] draws, Work work) =>
        Criterion.Waic(
            problem.Observed.Length,
            row => Array.ConvertAll(draws, draw => problem.LogProbability(row, draw.Predictor[problem.Observed[row]])),
            work
        ) with
        {
            Approximation = Vecchia.Describe(problem.Model.MaxNeighbours),
        };
}
