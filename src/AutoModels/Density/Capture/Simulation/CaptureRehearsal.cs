using AutoModels.Density.Inference;
using AutoModels.Density.Surface;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Resampling;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Density.Capture.Simulation;

/// <summary>
/// A check's statistics in studies drawn from a fit. The real study was fitted and those were not, so they stray
/// farther from the model, and a plain comparison would miss faults. What fitting takes up is the score. So each
/// statistic is regressed on the score over the draws, and moved to where the real study's score is.
/// </summary>
internal static class CaptureRehearsal
{
    private const int DrawsForEachParameter = 10;

    public static double[]?[] Run(CaptureRecaptureFit fit, DrawRequest request, Work work)
    {
        fit.RequireConverged();
        DensityLikelihood original = fit.Likelihood(work);
        double[] estimate = DensityFit.PointOf(original, fit.Result);
        double[] ownScore = new double[original.Size];
        original.Evaluate(estimate, ownScore, work);
        var statistics = CaptureStatistics.For(fit.History);
        var simulation = new DensitySimulation(fit.ToModel(), original.Population.Layers);
        double[]? Study(int number, Population population)
        {
            var history = (CaptureHistory)simulation.Draw(request.Seed, number, work.Inner());
            double[] score = new double[estimate.Length];
            if (
                fit.LikelihoodOf(history, original, population) is not { } likelihood
                || double.IsNegativeInfinity(likelihood.Evaluate(estimate, score, work.Inner()))
            )
            {
                return null;
            }

            Vectors.AddScaled(score, -1, ownScore);
            return [.. score, .. statistics.Of(history)];
        }

        DrawRequest enough = request with { Count = Math.Max(request.Count, DrawsForEachParameter * estimate.Length) };
        double[]?[] studies = Bootstrap.Replicates(enough, original.Population.Copy, Study, work);
        Func<double[], double[]> adjust = Adjustment([.. studies.OfType<double[]>()], estimate.Length);
        return [.. studies.Take(request.Count).Select(study => study is null ? null : adjust(study))];
    }

    // A study is its score, less the real one, and then its statistics.
    private static Func<double[], double[]> Adjustment(double[][] studies, int size)
    {
        if (studies.Length <= 2 * (size + 1))
        {
            return study => study[size..];
        }

        var covariance = SquareMatrix.Covariance(studies);
        if (SquareMatrix.Of(size, (i, j) => covariance[i, j]).Inverse() is not { } inverse)
        {
            return study => study[size..];
        }

        int[] places = [.. Enumerable.Range(size, covariance.Size - size)];
        double[][] slopes = Array.ConvertAll(places, place => inverse * covariance.Row(place)[..size].ToArray());
        double Moved(double[] study, int which) => study[places[which]] - Vectors.Dot(slopes[which], study);
        double[] means = [.. places.Select((_, which) => studies.Average(study => Moved(study, which)))];

        // Residuals are smaller than the errors, by the regression's share of the degrees of freedom.
        double widening = Math.Sqrt((studies.Length - 1.0) / (studies.Length - 1 - size));
        return study => [.. means.Select((mean, which) => mean + (widening * (Moved(study, which) - mean)))];
    }
}
