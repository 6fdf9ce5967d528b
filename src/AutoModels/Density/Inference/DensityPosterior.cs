using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Density.Inference;

/// <summary>
/// Bayes for the density models. The centres are summed out, so the chains move over a handful of parameters.
/// </summary>
internal static class DensityPosterior
{
    private const int BurnIn = 250;

    public static FitResult Fit(
        DensityLikelihood likelihood,
        DensityPriors priors,
        double[] guess,
        BayesRequest bayes,
        FitResult outline,
        Work work
    )
    {
        Objective negativeLogLikelihood = likelihood.Objective(work),
            logPrior = FiniteDifferences.WithGradient(point => priors.LogDensity(point));
        double Objective(ReadOnlySpan<double> point, Span<double> gradient)
        {
            double[] slopes = new double[point.Length];
            double value = negativeLogLikelihood(point, gradient) - logPrior(point, slopes);
            Vectors.AddScaled(gradient, -1, slopes);
            return value;
        }

        SquareMatrix rough = DensityMaximum.Rough(likelihood);
        Minimum mode = DensityMaximum.Search(likelihood, Objective, priors.Admit(guess), rough, work, 1e-6);
        if (!double.IsFinite(mode.Value))
        {
            throw Errors.BadArgument(
                "InvalidPrior",
                "The priors leave no room for a population that fits the "
                    + $"data{(likelihood.Ceiling is null ? "" : " under -Ceiling")}. Widen them: they are {priors}."
            );
        }

        SquareMatrix covariance = FiniteDifferences.Hessian(Objective, mode.Point, work, 1e-3).Inverse() ?? rough;
        ChainSettings settings = bayes.Settings(BurnIn);
        (DrawTable draws, DensityChain[] chains) = MarkovChains.Run(
            [.. likelihood.Names, .. new Abundance(likelihood).Names],
            settings,
            (_, random) => new DensityChain(likelihood.Copy(), priors, mode.Point, covariance, random, work.Inner()),
            work
        );
        return PosteriorSummary.Report(
            outline with
            {
                Details = [.. outline.Details, new("Priors", priors.ToString())],
                Criterion = Deviance(likelihood, chains, work),
                Warnings = [.. outline.Warnings, .. priors.Pressed(draws)],
            },
            draws,
            likelihood.Population.Size,
            settings
        );
    }

    // The deviance information criterion, with the posterior mean taken on the working scale.
    private static Criterion Deviance(DensityLikelihood likelihood, DensityChain[] chains, Work work)
    {
        double[] mean =
        [
            .. Enumerable
                .Range(0, likelihood.Size)
                .Select(i => chains.Average(chain => chain.PositionSum[i] / chain.Recorded)),
        ];
        double meanDeviance = -2 * chains.Average(chain => chain.LogLikelihoodSum / chain.Recorded),
            effective = meanDeviance + (2 * likelihood.Evaluate(mean, [], work));
        return new("DIC", meanDeviance + effective, effective);
    }
}
