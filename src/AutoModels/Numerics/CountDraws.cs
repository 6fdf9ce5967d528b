using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace AutoModels.Numerics;

/// <summary>
/// Exact counts of any size. Small ones come by inversion. A large one is first split at a gamma or beta order
/// statistic (Devroye 1986), where MathNet's binomial would take one uniform a trial and its Poisson would overflow an
/// integer.
/// </summary>
internal static class CountDraws
{
    private const double InvertBelow = 40;

    [MethodImpl(Vectors.Hot)]
    public static double Poisson(double mean, RandomSource random)
    {
        if (!(mean < 1e15))
        {
            throw Errors.NoResult(
                "CountTooLarge",
                $"The model gives a site a mean count of {Phrase.Number(mean)}, which is too large to draw. "
                    + "Check the coefficients and the covariates' units."
            );
        }

        if (mean > InvertBelow)
        {
            double events = Math.Floor(0.875 * mean),
                time = Gamma.Sample(random, events, 1);
            return time < mean ? events + Poisson(mean - time, random) : Binomial(events - 1, mean / time, random);
        }

        double count = 0,
            mass = Math.Exp(-mean);
        for (double left = random.NextDouble() - mass; left > 0 && (mass > 1e-17 || count < mean); left -= mass)
        {
            mass *= mean / ++count;
        }

        return count;
    }

    [MethodImpl(Vectors.Hot)]
    public static double Binomial(double trials, double probability, RandomSource random)
    {
        if (probability > 0.5)
        {
            return trials - Binomial(trials, 1 - probability, random);
        }

        if (trials * probability > InvertBelow)
        {
            double rank = Math.Floor(trials * probability),
                split = Beta.Sample(random, rank, trials + 1 - rank);
            return split <= probability
                ? rank + Binomial(trials - rank, (probability - split) / (1 - split), random)
                : Binomial(rank - 1, probability / split, random);
        }

        double count = 0,
            mass = Math.Pow(1 - probability, trials),
            odds = probability / (1 - probability);
        for (
            double left = random.NextDouble() - mass;
            left > 0 && count < trials && (mass > 1e-17 || count < InvertBelow);
            left -= mass
        )
        {
            mass *= odds * (trials - count) / ++count;
        }

        return count;
    }
}
