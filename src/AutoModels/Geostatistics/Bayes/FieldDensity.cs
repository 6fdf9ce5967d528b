using System.Runtime.CompilerServices;
using AutoModels.Covariance;
using AutoModels.Geostatistics.Likelihood;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Geostatistics.Bayes;

/// <summary>
/// The posterior density of a position. Under a flat prior the trend integrates out to leave the restricted
/// likelihood. An instance belongs to one chain.
/// </summary>
internal sealed class FieldDensity(FieldProblem problem, FieldPriors priors, Work work)
{
    private readonly FieldLikelihood likelihood = problem.Likelihood(problem.Samples.Response, work);

    // Kept for as long as a chain holds the position, so that recording it needs no further factor.
    private readonly ConditionalWeakTable<double[], TrendPosterior> trends = [];

    /// <summary>Up to a constant.</summary>
    public double LogDensity(double[] position)
    {
        double prior = priors.LogDensity(position);
        if (
            !double.IsFinite(prior)
            || !likelihood.MoveTo(problem.Model.At(priors.CovarianceAt(position)), FieldCovariance.SmallestPivot)
        )
        {
            return double.NegativeInfinity;
        }

        var trend = new TrendPosterior(likelihood.Regression, priors, priors.TermsAt(position));
        trends.AddOrUpdate(position, trend);
        return prior + trend.LogEvidence - likelihood.Loss(1);
    }

    /// <summary>The values of <see cref="FieldPriors.Names"/> at a position whose density has been found.</summary>
    public double[] Values(double[] position, RandomSource random)
    {
        trends.TryGetValue(position, out TrendPosterior? trend);
        return
        [
            .. problem.Samples.Basis.ToOriginal(trend!.Draw(random)),
            .. priors.CovarianceAt(position),
            .. priors.OthersAt(position),
        ];
    }

    /// <summary>The mode, and roughly the posterior's covariance about it.</summary>
    public (double[] Position, SquareMatrix Covariance) Peak(double[] start)
    {
        var peak = new BoundedPeak(priors.Bounds);
        Objective loss = peak.WithGradient(position => -LogDensity(position));
        Minimum mode = peak.Find(loss, start, tolerance: 1e-3, work);
        if (!double.IsFinite(mode.Value))
        {
            throw Errors.NoResult(
                "FitFailed",
                "The posterior's mode could not be found. Check that the priors allow the data."
            );
        }

        double[] slope = new double[start.Length];
        loss(mode.Point, slope);
        return (mode.Point, peak.Covariance(loss, mode.Point, work, slope));
    }
}
