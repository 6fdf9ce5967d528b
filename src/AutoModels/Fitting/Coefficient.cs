using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Fitting;

/// <summary>An estimate and its uncertainty. What a method cannot say is null. Intervals are 95%.</summary>
public sealed record Coefficient(string Term, double Estimate)
{
    public double? StandardError { get; internal init; }

    public double? Lower { get; internal init; }

    public double? Upper { get; internal init; }

    public double? PValue { get; internal init; }

    /// <summary>What an ordinary GLM would report for a pseudo-likelihood fit. It is not valid.</summary>
    public double? NaiveStandardError { get; internal init; }

    /// <summary>The spread over imputed maps. It leaves out sampling error.</summary>
    public double? ImputationSd { get; internal init; }

    public double? MonteCarloError { get; internal init; }

    public double? EffectiveSampleSize { get; internal init; }

    public double? RHat { get; internal init; }

    public override string ToString() => $"{Term} = {Phrase.Number(Estimate)}";

    /// <summary>With a normal interval and test, if there is a standard error.</summary>
    internal static Coefficient Wald(string term, double estimate, double? standardError) =>
        standardError is not (> 0 and < double.PositiveInfinity and double error)
            ? new(term, estimate)
            : new(term, estimate)
            {
                StandardError = error,
                Lower = estimate - (Tails.Z95 * error),
                Upper = estimate + (Tails.Z95 * error),
                PValue = Tails.TwoSided(estimate / error),
            };

    /// <summary>A row for each term, with a normal interval and test if there is a covariance.</summary>
    internal static Coefficient[] Wald(IEnumerable<string> terms, double[] estimates, SquareMatrix? covariance) =>
        [.. terms.Select((term, index) => Wald(term, estimates[index], covariance?.Deviation(index)))];

    /// <summary>The mean of some draws, with their standard deviation and central 95%.</summary>
    internal static Coefficient OfDraws(string term, double[] draws)
    {
        (double lower, double upper) = Sample.CentralInterval(draws);
        return new(term, Sample.Mean(draws))
        {
            StandardError = draws.Length > 1 ? Sample.StandardDeviation(draws) : null,
            Lower = lower,
            Upper = upper,
        };
    }

    /// <summary>With Student's t limits and test, for a standard error that is itself an estimate.</summary>
    internal Coefficient WithDegrees(double freedom)
    {
        if (StandardError is not double error)
        {
            return this;
        }

        double reach = error * Tails.T95(freedom);
        return this with
        {
            Lower = Estimate - reach,
            Upper = Estimate + reach,
            PValue = Tails.TwoSided(Estimate / error, freedom),
        };
    }

    /// <summary>
    /// A quantity estimated on another scale: the interval's limits are mapped, and the error goes by the delta method.
    /// </summary>
    /// <param name="back">The increasing map to the scale that is reported.</param>
    internal static Coefficient Transformed(
        string term,
        double working,
        double? standardError,
        Func<double, double> back
    )
    {
        const double Step = 1e-5;
        Coefficient inner = Wald(term, working, standardError);
        return inner is { Lower: double lower, Upper: double upper }
            ? new(term, back(working))
            {
                StandardError = standardError * (back(working + Step) - back(working - Step)) / (2 * Step),
                Lower = back(lower),
                Upper = back(upper),
            }
            : new(term, back(working));
    }
}
