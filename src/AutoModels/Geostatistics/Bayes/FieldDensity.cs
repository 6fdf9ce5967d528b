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
    private const double Step = 1e-3;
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
        double[] widths = Array.ConvertAll(priors.Bounds, bound => bound.Upper - bound.Lower);
        double step = widths.Append(12 * Step).Min() / 12;
        var options = new SearchOptions
        {
            Lower = Array.ConvertAll(priors.Bounds, bound => bound.Lower + (3 * step)),
            Upper = Array.ConvertAll(priors.Bounds, bound => bound.Upper - (3 * step)),
            Tolerance = 1e-3,
            MaxStep = 0.5,
        };
        Objective loss = FiniteDifferences.WithGradient(position => -LogDensity(position), step / 10);
        Minimum mode = Optimiser.Minimise(loss, start, options, work);
        if (!double.IsFinite(mode.Value))
        {
            throw Errors.NoResult(
                "FitFailed",
                "The posterior's mode could not be found. Check that the priors allow the data."
            );
        }

        // Against a bound the density falls away along its slope, and limits bound the spread where it is level.
        double[] slope = new double[start.Length];
        loss(mode.Point, slope);
        SquareMatrix bend = FiniteDifferences.Hessian(loss, mode.Point, work, step);
        double Least(int i) => 0.1 + (slope[i] * slope[i]) + (12 / (widths[i] * widths[i]));
        SquareMatrix covariance = SquareMatrix
            .Of(start.Length, (i, j) => bend[i, j] + (i == j ? Least(i) : 0))
            .Inverse()
            ?? SquareMatrix.Of(start.Length, (i, j) =>
                i == j ? 1 / (Least(i) + (bend[i, i] > 0 ? bend[i, i] : 10)) : 0
            );
        return (mode.Point, covariance);
    }
}
