using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Fitting.Posterior;

/// <summary>
/// A Metropolis-Hastings sampler for a posterior that is usually near normal, where a jump from a t distribution of
/// that shape gives almost independent draws. A random walk keeps the chain moving where it is not.
/// </summary>
internal sealed class MetropolisChain : IMarkovChain
{
    private readonly Func<double[], double[]> valuesAt;
    private readonly MetropolisSteps steps;
    private readonly List<double[]> visited = [];
    private readonly int burnIn;
    private StudentProposal jump;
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
        this.valuesAt = valuesAt;
        this.burnIn = burnIn;
        steps = new(logDensity, covariance, random);

        // Heavy tails waste most proposals in many dimensions.
        jump = new(peak, covariance, degrees: 4 + (2 * Math.Min(peak.Length, 50)));

        // Chains start apart, so that R-hat can show when they fail to meet.
        double[] start = jump.Draw(random);
        steps.StartAt(double.IsFinite(logDensity(start)) ? start : peak);
    }

    public void Advance(bool warmUp)
    {
        steps.Walk(warmUp);
        double[] before = steps.Position;
        steps.Jump(jump);
        if (warmUp)
        {
            Learn(jumped: steps.Position != before);
        }
    }

    public void Record(Span<double> values) => valuesAt(steps.Position).CopyTo(values);

    // The curvature knows many dimensions better than a few hundred draws do, so it gives way only if it serves badly.
    private void Learn(bool jumped)
    {
        visited.Add(steps.Position);
        jumps += jumped ? 1 : 0;
        if (visited.Count == burnIn && 2 * jumps < burnIn && burnIn > 20 * steps.Position.Length)
        {
            jump = jump.Refitted(visited[(burnIn / 5)..]);
        }
    }
}
