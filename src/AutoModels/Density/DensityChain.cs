using AutoModels.Fitting.Posterior;
using AutoModels.Numerics;

namespace AutoModels.Density;

/// <summary>
/// Metropolis-Hastings that mixes two proposals: a leap drawn from a t distribution fitted at the posterior mode, which
/// gives nearly independent draws where it fits, and a random walk for where it does not. Warm-up sets their shares.
/// </summary>
internal sealed class DensityChain : IMarkovChain
{
    private const int Freedom = 6;
    private const double Widening = 1.1;
    private readonly DensityLikelihood likelihood;
    private readonly DensityPriors priors;
    private readonly RandomSource random;
    private readonly RandomWalk walk;
    private readonly Work work;
    private readonly double[] mode, factor, position, proposal, unseen;
    private double logLikelihood, logPosterior = double.NegativeInfinity, expected, leaps = 2, leapsTaken = 1;

    public DensityChain(DensityLikelihood likelihood, DensityPriors priors, double[] mode, SquareMatrix covariance, RandomSource random, Work work)
    {
        (this.likelihood, this.priors, this.mode, this.random, this.work) = (likelihood, priors, mode, random, work);
        (walk, factor) = (new(covariance), (Widening * Widening * covariance).Factor()!);
        (position, proposal, PositionSum, unseen) =
            (new double[mode.Length], new double[mode.Length], new double[mode.Length], new double[likelihood.Seen.Length]);

        // Chains start apart, so that R-hat has something to judge.
        for (int attempt = 0; double.IsNegativeInfinity(logPosterior); attempt++)
        {
            Leap(attempt < 20 ? 1.5 : 0);
            Consider(0);
        }
    }

    public int Recorded { get; private set; }

    public double LogLikelihoodSum { get; private set; }

    public double[] PositionSum { get; }

    public void Advance(bool warmUp)
    {
        if (random.NextDouble() < Math.Clamp(2 * leapsTaken / leaps, 0.1, 0.8))
        {
            Leap(1);
            double logRatio = Consider(LogLeapDensity(position) - LogLeapDensity(proposal));
            (leaps, leapsTaken) = warmUp ? (leaps + 1, leapsTaken + Math.Exp(Math.Min(0, logRatio))) : (leaps, leapsTaken);
            return;
        }

        walk.Propose(position, proposal, random);
        double walkRatio = Consider(0);
        if (warmUp)
        {
            walk.Learn(position, walkRatio);
        }
    }

    public void Record(Span<double> values)
    {
        double[] natural = likelihood.ToNatural(position);
        natural.CopyTo(values);
        Abundance.Values(likelihood, expected, session => Abundance.Draw(unseen[session], likelihood.Ceiling - likelihood.Seen[session], random))
            .CopyTo(values[natural.Length..]);
        Recorded++;
        LogLikelihoodSum += logLikelihood;
        Vectors.AddScaled(PositionSum, 1, position);
    }

    private void Leap(double scale)
    {
        double chiSquared = 0;
        for (int i = 0; i < Freedom; i++)
        {
            chiSquared += Math.Pow(random.NextNormal(), 2);
        }

        for (int i = 0; i < proposal.Length; i++)
        {
            proposal[i] = scale * random.NextNormal() / Math.Sqrt(chiSquared / Freedom);
        }

        Cholesky.MultiplyLower(factor, proposal.Length, proposal);
        Vectors.AddScaled(proposal, 1, mode);
    }

    private double LogLeapDensity(double[] point)
    {
        double[] apart = [.. point];
        Vectors.AddScaled(apart, -1, mode);
        Cholesky.SolveLower(factor, apart.Length, apart);
        return -0.5 * (Freedom + apart.Length) * Math.Log(1 + (Vectors.Dot(apart, apart) / Freedom));
    }

    // Accepts or refuses the proposal, and returns its log acceptance ratio.
    private double Consider(double logProposalRatio)
    {
        double logPrior = priors.LogDensity(proposal), proposed = double.IsFinite(logPrior) ? likelihood.Evaluate(proposal, [], work) : double.NegativeInfinity;
        double logRatio = double.IsFinite(proposed) ? proposed + logPrior - logPosterior + logProposalRatio : double.NegativeInfinity;
        if (random.Accepts(logRatio))
        {
            proposal.CopyTo(position, 0);
            (logLikelihood, logPosterior, expected) = (proposed, proposed + logPrior, likelihood.Surface.Expected);
            for (int session = 0; session < unseen.Length; session++)
            {
                unseen[session] = likelihood.Unseen(session);
            }
        }

        return logRatio;
    }
}
