using AutoModels.Numerics;

namespace AutoModels.Lattice;

/// <summary>A count with no upper limit.</summary>
internal sealed class PoissonCount : SiteDistribution
{
    public override double Mean(double predictor, int site) => Math.Exp(predictor);

    public override double Draw(double predictor, int site, RandomSource random) => CountDraws.Poisson(Math.Exp(predictor), random);
}

/// <summary>Successes out of each site's trials.</summary>
internal sealed class BinomialCount(double[] trials) : SiteDistribution
{
    public override double Mean(double predictor, int site) => trials[site] * Logistic.Probability(predictor);

    public override double Draw(double predictor, int site, RandomSource random) => CountDraws.Binomial(trials[site], Logistic.Probability(predictor), random);
}
