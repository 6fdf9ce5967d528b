using AutoModels.Glmm.Effects;

namespace AutoModels.Glmm.Laplace;

/// <summary>
/// The effects' approximate distribution given the data, at a Laplace fit's estimates. Its mean allows for their
/// skewness.
/// </summary>
internal sealed class LaplaceEffects
{
    private readonly GlmmProblem problem;
    private readonly Quadratic tilted;

    public LaplaceEffects(GlmmProblem problem, GlmmPoint point, Work work)
    {
        (this.problem, Latent) = (problem, new(problem, [], [], work));
        if (!LatentMode.Find(problem, Latent, point, problem.Baseline(point), problem.ExpandAtData(), work))
        {
            throw Errors.NoResult(
                "FitFailed",
                "The random effects' mode could not be found at this fit's estimates. Fit the model again."
            );
        }

        Mode = Latent.Quadratic;
        Variances = Latent.Variances();
        tilted = Mode with
        {
            Score = [.. LatentMode.Skew(problem, Mode, Variances).Select((push, site) => Mode.Score[site] + push)],
        };
        MeanAt(point);
    }

    /// <summary>The distribution at the last point that was asked about.</summary>
    public LatentGaussian Latent { get; }

    /// <summary>The log-likelihood's expansion at the most probable effects.</summary>
    public Quadratic Mode { get; }

    public double[] Variances { get; }

    /// <summary>The mean at or near the estimates.</summary>
    public LatentValues MeanAt(GlmmPoint point)
    {
        Latent.Update(point, problem.Baseline(point), tilted);
        return Latent.Mean;
    }
}
