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

    // The square of how far a barrier moves the peak, in standard deviations.
    private const double TellingPush = 0.2;

    public static FitResult Fit(
        DensityLikelihood likelihood,
        DensityPriors priors,
        double[] guess,
        BayesRequest bayes,
        FitResult outline,
        Work work
    )
    {
        double[] start = priors.Admit(guess);
        (Minimum mode, SquareMatrix? curved) = PeakAtBound(likelihood, priors, start, work)
            ?? Peak(likelihood, point => priors.LogDensity(point), start, work);
        if (!double.IsFinite(mode.Value))
        {
            throw Errors.BadArgument(
                "InvalidPrior",
                "The priors leave no room for a population that fits the "
                    + $"data{(likelihood.Ceiling is null ? "" : " under -Ceiling")}. Widen them: they are {priors}."
            );
        }

        SquareMatrix covariance = curved ?? DensityMaximum.Rough(likelihood);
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

    // A search stalls against a prior's bound, and finds no curvature there. A barrier puts the peak just inside. This
    // is null if no bound is near.
    private static (Minimum Mode, SquareMatrix? Covariance)? PeakAtBound(
        DensityLikelihood likelihood,
        DensityPriors priors,
        double[] start,
        Work work
    )
    {
        if (priors.Barrier(start) == 0)
        {
            return null;
        }

        double Barred(double[] point) => priors.LogDensity(point) + priors.Barrier(point);
        (Minimum mode, SquareMatrix? covariance) = Peak(likelihood, Barred, start, work);
        double[] push = new double[start.Length];
        FiniteDifferences.WithGradient(priors.Barrier)(mode.Point, push);
        return covariance?.QuadraticForm(push) > TellingPush ? (mode, covariance) : null;
    }

    private static (Minimum Mode, SquareMatrix? Covariance) Peak(
        DensityLikelihood likelihood,
        Func<double[], double> logPrior,
        double[] start,
        Work work
    )
    {
        Objective ofData = likelihood.Objective(work);
        Objective ofPrior = FiniteDifferences.WithGradient(logPrior);
        double Objective(ReadOnlySpan<double> point, Span<double> gradient)
        {
            double[] slopes = new double[point.Length];
            double value = ofData(point, gradient) - ofPrior(point, slopes);
            Vectors.AddScaled(gradient, -1, slopes);
            return value;
        }

        Minimum mode = DensityMaximum.Search(
            likelihood,
            Objective,
            start,
            DensityMaximum.Rough(likelihood),
            work,
            1e-6
        );
        return (mode, FiniteDifferences.Hessian(Objective, mode.Point, work, 1e-3).Inverse());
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
        double meanDeviance = -2 * chains.Average(chain => chain.LogLikelihoodSum / chain.Recorded);
        double devianceAtMean = -2 * likelihood.Evaluate(mean, [], work);
        double charged = meanDeviance - devianceAtMean - likelihood.Uncharged;
        return new("DIC", devianceAtMean + (2 * charged), charged);
    }
}
