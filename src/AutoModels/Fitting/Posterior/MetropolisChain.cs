using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Fitting.Posterior;

/// <summary>
/// A Metropolis-Hastings sampler for a posterior that is usually near normal, where a jump from a t distribution of
/// that shape gives almost independent draws. A random walk keeps the chain moving where it is not.
/// </summary>
internal sealed class MetropolisChain : IMarkovChain
{
    private readonly Func<double[], double> logDensity;
    private readonly Func<double[], double[]> valuesAt;
    private readonly RandomSource random;
    private readonly RandomWalk walk;
    private readonly List<double[]> visited = [];
    private readonly int burnIn;
    private StudentProposal jump;
    private double[] position;
    private double density;
    private int jumps;

    /// <param name="valuesAt">What to record at a position. It is given the very array that the density saw.</param>
    /// <param name="covariance">Roughly that of the posterior.</param>
    public MetropolisChain(
        Func<double[], double> logDensity,
        Func<double[], double[]> valuesAt,
        double[] peak,
        SquareMatrix covariance,
        int burnIn,
        RandomSource random
    )
    {
        this.logDensity = logDensity;
        this.valuesAt = valuesAt;
        this.burnIn = burnIn;
        this.random = random;
        walk = new(covariance);

        // Heavy tails waste most proposals in many dimensions.
        jump = new(peak, covariance, degrees: 4 + (2 * Math.Min(peak.Length, 50)));

        // Chains start apart, so that R-hat can show when they fail to meet.
        double[] start = jump.Draw(random);
        position = double.IsFinite(logDensity(start)) ? start : peak;
        density = logDensity(position);
    }

    public void Advance(bool warmUp)
    {
        double[] proposal = new double[position.Length];
        walk.Propose(position, proposal, random);
        double walkRatio = Move(proposal, 0);
        if (warmUp)
        {
            walk.Learn(position, walkRatio);
        }

        proposal = jump.Draw(random);
        Move(proposal, jump.LogDensity(position) - jump.LogDensity(proposal));
        if (warmUp)
        {
            Learn(jumped: position == proposal);
        }
    }

    public void Record(Span<double> values) => valuesAt(position).CopyTo(values);

    private double Move(double[] proposal, double correction)
    {
        double proposed = logDensity(proposal);
        double logRatio = proposed - density + correction;
        if (random.Accepts(logRatio))
        {
            position = proposal;
            density = proposed;
        }

        return logRatio;
    }

    // The curvature knows many dimensions better than a few hundred draws do, so it gives way only if it serves badly.
    private void Learn(bool jumped)
    {
        visited.Add(position);
        jumps += jumped ? 1 : 0;
        if (visited.Count == burnIn && 2 * jumps < burnIn && burnIn > 20 * position.Length)
        {
            jump = jump.Refitted(visited[(burnIn / 5)..]);
        }
    }
}
