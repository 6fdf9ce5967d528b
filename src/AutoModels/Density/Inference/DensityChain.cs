using AutoModels.Fitting.Posterior;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Density.Inference;

/// <summary>
/// Metropolis-Hastings that mixes two proposals: a leap drawn from a t distribution fitted at the posterior mode, which
/// gives nearly independent draws where it fits, and a random walk for where it does not. Warm-up sets their shares.
/// </summary>
internal sealed class DensityChain : IMarkovChain
{
    private const double Widening = 1.1;
    private readonly DensityLikelihood likelihood;
    private readonly DensityPriors priors;
    private readonly RandomSource random;
    private readonly RandomWalk walk;
    private readonly StudentProposal leap;
    private readonly Work work;
    private readonly Abundance abundance;
    private readonly double[] position;
    private Census? census;
    private double logLikelihood;
    private double logPosterior = double.NegativeInfinity;
    private double leaps = 2;
    private double leapsTaken = 1;

    public DensityChain(
        DensityLikelihood likelihood,
        DensityPriors priors,
        double[] mode,
        SquareMatrix covariance,
        RandomSource random,
        Work work
    )
    {
        this.likelihood = likelihood;
        this.priors = priors;
        this.random = random;
        this.work = work;
        abundance = new(likelihood);
        walk = new(covariance);
        leap = new(mode, Widening * Widening * covariance, degrees: 6);
        position = new double[mode.Length];
        PositionSum = new double[mode.Length];

        // Chains start apart, so that R-hat has something to judge.
        for (int attempt = 0; double.IsNegativeInfinity(logPosterior); attempt++)
        {
            Consider(leap.Draw(random, attempt < 20 ? 1.5 : 0), 0);
        }
    }

    public int Recorded { get; private set; }

    public double LogLikelihoodSum { get; private set; }

    public double[] PositionSum { get; }

    public void Advance(bool warmUp)
    {
        if (random.NextDouble() < Math.Clamp(2 * leapsTaken / leaps, 0.1, 0.8))
        {
            double[] far = leap.Draw(random);
            double logRatio = Consider(far, leap.LogDensity(position) - leap.LogDensity(far));
            if (warmUp)
            {
                leaps++;
                leapsTaken += Math.Exp(Math.Min(0, logRatio));
            }

            return;
        }

        double[] near = new double[position.Length];
        walk.Propose(position, near, random);
        double walkRatio = Consider(near, 0);
        if (warmUp)
        {
            walk.Learn(position, walkRatio);
        }
    }

    public void Record(Span<double> values)
    {
        double[] natural = likelihood.ToNatural(position);
        natural.CopyTo(values);
        double Unseen(int session) =>
            Abundance.Draw(census!.Unseen[session], likelihood.Ceiling - likelihood.Seen[session], random);
        abundance.Values(natural, census!, Unseen).CopyTo(values[natural.Length..]);
        Recorded++;
        LogLikelihoodSum += logLikelihood;
        Vectors.AddScaled(PositionSum, 1, position);
    }

    // Accepts or refuses the proposal, and returns its log acceptance ratio.
    private double Consider(double[] proposal, double logProposalRatio)
    {
        double logPrior = priors.LogDensity(proposal),
            proposed = double.IsFinite(logPrior) ? likelihood.Evaluate(proposal, [], work) : double.NegativeInfinity;
        double logRatio = double.IsFinite(proposed)
            ? proposed + logPrior - logPosterior + logProposalRatio
            : double.NegativeInfinity;
        if (random.Accepts(logRatio))
        {
            proposal.CopyTo(position, 0);
            logLikelihood = proposed;
            logPosterior = proposed + logPrior;
            census = Census.Of(likelihood);
        }

        return logRatio;
    }
}
