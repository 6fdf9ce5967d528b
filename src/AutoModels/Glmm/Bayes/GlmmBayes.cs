using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Regression;
using AutoModels.Geostatistics.Glmm;
using AutoModels.Glm;
using AutoModels.Numerics;

namespace AutoModels.Glmm.Bayes;

/// <summary>Fits a GLMM by sampling from its posterior.</summary>
internal static class GlmmBayes
{
    public static SpatialGlmmFit Fit(GlmmProblem problem, BayesRequest request, Work work)
    {
        FitResult result = GlmmReport.Start(problem, "Bayes");
        var priors = new GlmmPriors(problem, request.Priors);
        var plain = new GlmEstimate(problem.Glm, problem.Counts, work);
        if (plain.Outcome == GlmOutcome.Separated)
        {
            const string Cause = "Separation: some term can predict responses perfectly";
            result = priors.HasFlatCoefficient
                ? throw Errors.BadArgument(
                    "ImproperPrior",
                    $"{Cause}, so a flat prior on a coefficient may give no posterior. Use proper priors."
                )
                : result with
                {
                    Warnings = [.. result.Warnings, $"{Cause}, so only its prior keeps its coefficient finite."],
                };
        }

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
            Details = [.. result.Details, new("Priors", priors.ToString())],
            Warnings = [.. result.Warnings, .. priors.BoundWarnings(draws)],
            Criterion = kept.Length > 1 ? Waic(problem, kept) : null,
        };
        var sample = new PosteriorSample(
            new(request.Priors.Given),
            settings.Chains,
            settings.BurnIn,
            settings.Iterations,
            kept
        );
        return new(
            PosteriorSummary.Report(result, draws, problem.Glm.Names.Length, settings),
            new(problem.Model, null, sample)
        );
    }

    // Watanabe's criterion, for new counts at the same sites.
    private static Criterion Waic(GlmmProblem problem, EffectDraw[] draws)
    {
        double fit = 0,
            penalty = 0;
        foreach ((int row, int site) in problem.Observed.Index())
        {
            double[] logs = Array.ConvertAll(draws, draw => problem.LogProbability(row, draw.Predictor[site]));
            double most = logs.Max();
            fit += most + Math.Log(logs.Average(value => Math.Exp(value - most)));
            penalty += Sample.Variance(logs);
        }

        return new("WAIC", 2 * (penalty - fit), penalty);
    }
}
