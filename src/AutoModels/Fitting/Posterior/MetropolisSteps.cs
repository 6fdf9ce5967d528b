using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Fitting.Posterior;

/// <summary>
/// A chain's position, and the Metropolis-Hastings steps that move it. The chain chooses which step to take.
/// </summary>
/// <param name="covariance">Roughly that of the posterior.</param>
/// <param name="onMove">Called when the position that the density last saw is accepted.</param>
internal sealed class MetropolisSteps(
    Func<double[], double> logDensity,
    SquareMatrix covariance,
    RandomSource random,
    Action? onMove = null
)
{
    private readonly RandomWalk walk = new(covariance);
    private double density = double.NegativeInfinity;

    /// <summary>The very array that the density saw. It is empty until the chain has started.</summary>
    public double[] Position { get; private set; } = [];

    public void StartAt(double[] position) => MoveTo(position, logDensity(position));

    /// <summary>A step of the random walk, which tunes itself during warm-up.</summary>
    public void Walk(bool warmUp)
    {
        double[] proposal = new double[Position.Length];
        walk.Propose(Position, proposal, random);
        double logRatio = Consider(proposal);
        if (warmUp)
        {
            walk.Learn(Position, logRatio);
        }
    }

    /// <summary>A step that takes no heed of the position. Returns its log acceptance ratio.</summary>
    public double Jump(StudentProposal jump)
    {
        double[] proposal = jump.Draw(random);
        return Consider(proposal, jump.LogDensity(Position) - jump.LogDensity(proposal));
    }

    /// <summary>Accepts or refuses a proposal, and returns its log acceptance ratio.</summary>
    public double Consider(double[] proposal, double logProposalRatio = 0)
    {
        double proposed = logDensity(proposal);
        double logRatio = proposed - density + logProposalRatio;
        if (random.Accepts(logRatio))
        {
            MoveTo(proposal, proposed);
        }

        return logRatio;
    }

    private void MoveTo(double[] position, double densityThere)
    {
        Position = position;
        density = densityThere;
        onMove?.Invoke();
    }
}
