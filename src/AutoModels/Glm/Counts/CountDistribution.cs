using AutoModels.Fitting.Regression;
using AutoModels.Numerics;
using MathNet.Numerics;
using Gamma = MathNet.Numerics.Distributions.Gamma;

namespace AutoModels.Glm.Counts;

/// <summary>
/// A negative binomial count with the log link, whose variance is μ + μ²/θ, or that count given that it is not 0. An
/// infinite θ gives the Poisson. Here μ is always the mean before truncation.
/// </summary>
internal sealed class CountDistribution(double theta, bool truncated) : GlmFamily
{
    private const double StirlingFrom = 100;

    // A truncated row's observed curvature can be negative.
    private const double LeastWeightShare = 1e-3;

    private bool IsPoisson => double.IsPositiveInfinity(theta);

    public double Mean(double mu) => truncated ? MeanAboveZero(mu, LogZero(mu)) : mu;

    public double Variance(double mu) => Variance(mu, Mean(mu));

    /// <summary>The derivative of the mean by log μ.</summary>
    public double Slope(double mu) => Variance(mu) * Damping(mu);

    public double LogProbability(double count, double logMu) =>
        LogGammaRatio(count) - SpecialFunctions.GammaLn(count + 1) + Kernel(count, logMu, out _, out _);

    /// <summary>Twice the log-likelihood that μ loses against the count itself, without truncation.</summary>
    public double Deviance(double count, double mu) =>
        2
        * ((count == 0 ? 0 : Kernel(count, Math.Log(count), out _, out _)) - Kernel(count, Math.Log(mu), out _, out _));

    /// <summary>
    /// log Γ(y + θ) − log Γ(θ) − y log θ: the part of the log probability that has θ in it but not μ, and which
    /// <see cref="Evaluate"/> therefore leaves out.
    /// </summary>
    public double LogGammaRatio(double count)
    {
        if (IsPoisson || count < 2)
        {
            return 0;
        }

        if (theta < StirlingFrom)
        {
            return SpecialFunctions.GammaLn(count + theta)
                - SpecialFunctions.GammaLn(theta)
                - (count * Math.Log(theta));
        }

        // The difference of two huge logarithms would lose the digits that tell a large θ from an infinite one.
        static double Remainder(double x) => (1 - (1 / (30 * x * x))) / (12 * x);
        double leading = ((count + theta - 0.5) * SpecialFunctions.Log1p(count / theta)) - count;
        return leading + Remainder(count + theta) - Remainder(theta);
    }

    public double Draw(double mu, RandomSource random)
    {
        if (truncated && LogZero(mu) > -0.1)
        {
            return DrawByInversion(mu, random);
        }

        double count;
        do
        {
            double rate = IsPoisson ? mu : Gamma.Sample(random, theta, 1) * mu / theta;
            count = CountDraws.Poisson(rate, random);
        } while (truncated && count == 0);
        return count;
    }

    /// <summary>
    /// The weight is the observed curvature, since with a small θ Fisher's expected one makes the solver oscillate. The
    /// two agree where each response is its own mean.
    /// </summary>
    public override double Evaluate(
        ReadOnlySpan<double> predictor,
        ReadOnlySpan<double> response,
        ReadOnlySpan<double> trials,
        Span<double> score,
        Span<double> weight
    )
    {
        double sum = 0;
        for (int i = 0; i < predictor.Length; i++)
        {
            sum += Kernel(response[i], predictor[i], out double mu, out double mean);
            double damping = Damping(mu);
            score[i] = damping * (response[i] - mean);
            double expected = damping * damping * Variance(mu, mean);
            weight[i] = Math.Max(expected + (score[i] * (1 - damping)), LeastWeightShare * expected);
        }

        return -2 * sum;
    }

    // 1 − P(0) comes through tanh, which keeps its digits when a count above 0 is rare.
    private static double MeanAboveZero(double mu, double logZero)
    {
        double half = Math.Tanh(-logZero / 2);
        return mu == 0 ? 1 : mu * (1 + half) / (2 * half);
    }

    private double LogZero(double mu) => IsPoisson ? -mu : -theta * SpecialFunctions.Log1p(mu / theta);

    // The derivative by log μ of the natural parameter, which is log(μ / (μ + θ)).
    private double Damping(double mu) => 1 / (1 + (mu / theta));

    private double Variance(double mu, double mean) => Math.Max(0, mean * (1 - mean + mu + (mu / theta)));

    // The part of the log probability that depends on μ.
    private double Kernel(double count, double logMu, out double mu, out double mean)
    {
        mu = Math.Exp(logMu);
        double logZero = LogZero(mu);
        double value = (count * logMu) + ((1 + (count / theta)) * logZero);
        mean = truncated ? MeanAboveZero(mu, logZero) : mu;
        return truncated ? value + Math.Log(mean) - logMu : value;
    }

    // Where zeros are the rule, rejecting them would take too long.
    private double DrawByInversion(double mu, RandomSource random)
    {
        double count = 1;
        double mass = Mean(mu) * Math.Exp(LogZero(mu)) * Damping(mu);
        for (double left = random.NextDouble() - mass; left > 0 && mass > 1e-17; left -= mass)
        {
            mass *= mu * Damping(mu) * (1 + (count / theta)) / (count + 1);
            count++;
        }

        return count;
    }
}
