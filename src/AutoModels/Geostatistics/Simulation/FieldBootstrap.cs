using AutoModels.Covariance;
using AutoModels.Covariance.Factors;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Resampling;
using AutoModels.Geostatistics.Likelihood;
using AutoModels.Geostatistics.Samples;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Simulation;

/// <summary>Draws samples from a fitted field, and fits each set by the same search as the original.</summary>
internal static class FieldBootstrap
{
    // Past this, each thread's own matrices would take too much memory, so the threads share one refit instead.
    private const int MostInParallel = 1500;

    /// <param name="options">Null to estimate only the trend.</param>
    public static double[]?[] Replicate(
        KnownField field,
        double[] coefficients,
        FieldOptions? options,
        DrawRequest request,
        Work work
    )
    {
        var samples = new SampleSet(field.Design, 0, work);
        FieldCovariance covariance = field.Variogram.Covariance.Among(samples.Sites);
        var sampler = new FieldSampler(null, samples.Sites, covariance, field.Neighbours, work);
        double[] trend = samples.Basis.ToWorking(coefficients);
        (Work outer, Work inner) = samples.Count <= MostInParallel ? (work, work.Inner()) : (work.Inner(), work);
        Func<double[], double[]?> refit = options is null
            ? TrendAlone(field, samples, covariance, work)
            : InFull(new(samples, options, field.Neighbours, work), field.Variogram.Angle, inner);
        return Bootstrap.Replicates(
            request,
            number =>
            {
                double[] response = sampler.Draw(new(request.Seed, number));
                LinearCombination.Add(response, 1, samples.Terms, trend);
                return refit(response);
            },
            outer
        );
    }

    private static Func<double[], double[]?> TrendAlone(
        KnownField field,
        SampleSet samples,
        FieldCovariance covariance,
        Work work
    )
    {
        IFieldFactor factor = new FieldRegression(
            samples,
            covariance,
            samples.Factor(field.Neighbours, work),
            work
        ).Factor;
        double[] unknown = Vectors.Filled(field.Variogram.Parameters.Count, double.NaN);
        return response =>
        {
            var regression = new WhitenedRegression(samples.Count, samples.Terms.Length);
            regression.Solve(factor, samples.Terms, response, work.Inner());
            return [.. samples.Basis.ToOriginal(regression.Trend()), .. unknown];
        };
    }

    // A pure nugget has no range or direction, and an angle is given on the same side of the circle as the fit's.
    private static Func<double[], double[]?> InFull(FieldProblem problem, double angle, Work work) =>
        response =>
        {
            FieldLikelihood likelihood = problem.Likelihood(response, work);
            CovarianceEstimate estimate = CovarianceSearch.Run(problem, likelihood, work);
            FieldModel model = problem.Model;
            double Reported(double value, int parameter) =>
                model.Held[parameter] is not null ? double.NaN
                : !model.Layout.IsVariance(parameter) && estimate.IsPureNugget ? double.NaN
                : parameter == model.Layout.Angle ? angle + Math.IEEERemainder(value - angle, 180)
                : value;
            return estimate.Converged
                ?
                [
                    .. problem.Samples.Basis.ToOriginal(likelihood.Regression.Trend()),
                    .. estimate.Values.Select(Reported),
                ]
                : null;
        };
}
