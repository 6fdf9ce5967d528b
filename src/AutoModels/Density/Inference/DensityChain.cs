using AutoModels.Fitting.Posterior;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Density.Inference;

/// <summary>
/// A chain over a density model's parameters. Each likelihood is a sum over the mask, so where
/// <see cref="MetropolisChain"/> takes both a jump and a step of the walk, this takes one or the other. Warm-up sets
/// their shares.
/// </summary>
internal sealed class DensityChain : IMarkovChain
{
    private const double Widening = 1.1;
    private readonly DensityLikelihood likelihood;
    private readonly RandomSource random;
    private readonly MetropolisSteps steps;
    private readonly StudentProposal jump;
    private readonly Abundance abundance;
    private Census? census;
    private double logLikelihood;
    private double jumps = 2;
    private double jumpsTaken = 1;

    public DensityChain(
        DensityLikelihood likelihood,
        DensityPriors priors,
        double[] mode,
        SquareMatrix covariance,
        RandomSource random,
        Work work
    )
    {
        double proposed = double.NaN;
        double LogPosterior(double[] point)
        {
            double logPrior = priors.LogDensity(point);
            if (!double.IsFinite(logPrior))
            {
                return double.NegativeInfinity;
            }

            proposed = likelihood.Evaluate(point, [], work);
            return proposed + logPrior;
        }

        void KeepProposal()
        {
            logLikelihood = proposed;
            census = Census.Of(likelihood);
        }

        this.likelihood = likelihood;
        this.random = random;
        abundance = new(likelihood);
        steps = new(LogPosterior, covariance, random, KeepProposal);
        jump = new(mode, Widening * Widening * covariance, degrees: 6);
        PositionSum = new double[mode.Length];

        // Chains start apart, so that R-hat has something to judge.
        for (int attempt = 0; steps.Position is []; attempt++)
        {
            steps.Consider(jump.Draw(random, attempt < 20 ? 1.5 : 0));
        }
    }

    public int Recorded { get; private set; }

    public double LogLikelihoodSum { get; private set; }

    public double[] PositionSum { get; }

    public void Advance(bool warmUp)
    {
        if (random.NextDouble() >= Math.Clamp(2 * jumpsTaken / jumps, 0.1, 0.8))
        {
            steps.Walk(warmUp);
            return;
        }

        double logRatio = steps.Jump(jump);
        if (warmUp)
        {
            jumps++;
            jumpsTaken += Math.Exp(Math.Min(0, logRatio));
        }
    }

    public void Record(Span<double> values)
    {
        double[] natural = likelihood.ToNatural(steps.Position);
        natural.CopyTo(values);
        double Unseen(int session) =>
            Abundance.Draw(census!.Unseen[session], likelihood.Ceiling - likelihood.Seen[session], random);
        abundance.Values(natural, census!, Unseen).CopyTo(values[natural.Length..]);
        Recorded++;
        LogLikelihoodSum += logLikelihood;
        Vectors.AddScaled(PositionSum, 1, steps.Position);
    }
}
