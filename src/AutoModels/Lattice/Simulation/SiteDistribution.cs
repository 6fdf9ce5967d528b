using System.Runtime.CompilerServices;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Simulation;

/// <summary>One site's distribution, given its linear predictor on the canonical scale.</summary>
internal abstract class SiteDistribution
{
    /// <param name="trials">Every site's binomial total, or null for Poisson counts.</param>
    public static SiteDistribution OfCounts(double[]? trials) =>
        trials is null ? new PoissonCount() : new BinomialCount(trials);

    public abstract double Mean(double predictor, int site);

    public abstract double Draw(double predictor, int site, RandomSource random);
}

/// <summary>Presence or absence.</summary>
internal sealed class Presence : SiteDistribution
{
    public override double Mean(double predictor, int site) => LogisticCurve.Probability(predictor);

    // The logarithm does not wait for the neighbours' new values, as an exponential of the predictor would.
    [MethodImpl(Vectors.Hot)]
    public override double Draw(double predictor, int site, RandomSource random) =>
        Unsafe.BitCast<bool, byte>(LogisticCurve.Logit(random.NextDouble()) < predictor);
}

/// <summary>A count with no upper limit.</summary>
internal sealed class PoissonCount : SiteDistribution
{
    public override double Mean(double predictor, int site) => Math.Exp(predictor);

    public override double Draw(double predictor, int site, RandomSource random) =>
        CountDraws.Poisson(Math.Exp(predictor), random);
}

/// <summary>Successes out of each site's trials.</summary>
internal sealed class BinomialCount(double[] trials) : SiteDistribution
{
    public override double Mean(double predictor, int site) => trials[site] * LogisticCurve.Probability(predictor);

    public override double Draw(double predictor, int site, RandomSource random) =>
        CountDraws.Binomial(trials[site], LogisticCurve.Probability(predictor), random);
}
