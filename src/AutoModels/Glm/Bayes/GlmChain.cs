using AutoModels.Fitting.Posterior;
using AutoModels.Numerics;

namespace AutoModels.Glm.Bayes;

/// <summary>
/// A Metropolis-Hastings sampler for a GLM. Its posterior is usually near normal, so a jump from a t distribution of that
/// shape gives almost independent draws. A random walk keeps the chain moving where it is not.
/// </summary>
internal sealed class GlmChain : IMarkovChain
{
    private readonly GlmPosterior posterior;
    private readonly RandomSource random;
    private readonly RandomWalk walk;
    private readonly RowValues rows;
    private readonly List<double[]> visited = [];
    private readonly int burnIn;
    private StudentProposal jump;
    private double[] position;
    private double density;
    private int jumps;

    public GlmChain(GlmPosterior posterior, GlmPeak peak, int burnIn, RandomSource random)
    {
        this.posterior = posterior;
        this.burnIn = burnIn;
        this.random = random;
        rows = new(posterior.Problem.Response.Length);
        walk = new(peak.Covariance);

        // Heavy tails waste most proposals in many dimensions.
        jump = new(peak.Position, peak.Covariance, degrees: 4 + (2 * Math.Min(peak.Position.Length, 50)));

        // Chains start apart, so that R-hat can show when they fail to meet.
        double[] start = jump.Draw(random);
        position = double.IsFinite(posterior.LogDensity(start, rows)) ? start : peak.Position;
        density = posterior.LogDensity(position, rows);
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

    public void Record(Span<double> values) => posterior.Values(position).CopyTo(values);

    private double Move(double[] proposal, double correction)
    {
        double proposed = posterior.LogDensity(proposal, rows);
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
