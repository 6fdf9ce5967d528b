using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Lattice.Logistic.Likelihood;

namespace AutoModels.Lattice.Logistic.Hidden;

/// <summary>A quick estimate, with no errors.</summary>
/// <param name="Probabilities">As in a <see cref="HiddenEstimate"/>.</param>
internal sealed record Refit(double[] Working, Evidence Evidence, double[] Probabilities)
{
    /// <summary>
    /// The coefficients and then the total. The total to be estimated is this landscape's own, and not the model's
    /// mean, so a replicate gives the fit's estimate less its own error about the map that it came from.
    /// </summary>
    /// <param name="observed">The fit's own evidence, which bounds the total.</param>
    public double[] AsReplicate(SpatialFit fit, JointBasis basis, Evidence observed, double[] map)
    {
        double error = Evidence.Hidden.Sum(site => Probabilities[site] - map[site]);
        double known = observed.Known.Sum();
        double total = fit.Parameters[0].Estimate - error;
        return [.. basis.ToOriginal(Working), Math.Clamp(total, known, known + observed.Hidden.Length)];
    }
}

/// <summary>Maximum likelihood with hidden sites, for the many refits of a bootstrap or cross-validation.</summary>
internal static class HiddenRefits
{
    public const int DefaultReplicates = 200;
    private const int MapsForProbabilities = 400;

    // Monte Carlo error of this share of a standard error widens the spread of the refits by about 0.2%.
    private const double Precision = 0.06;

    /// <summary>Null if the likelihood has no maximum.</summary>
    public static Refit? Of(IndependentLikelihood likelihood, Work work) =>
        likelihood.FiniteMaximum(work) is { } working
            ? new(working, likelihood.Evidence, likelihood.Probabilities(working))
            : null;

    /// <summary>
    /// An η that runs to the edge of what can be drawn is kept: leaving it out would narrow the spread.
    /// </summary>
    /// <param name="start">Working coefficients to start from, or null for those without dependence.</param>
    public static Refit? Of(SimulatedSurface surface, double[]? start)
    {
        if (IndependentLikelihood.Of(surface.Terms, surface.Evidence).FiniteMaximum(surface.Work) is not { } plain)
        {
            return null;
        }

        LikelihoodMaximum found = new LikelihoodSearch(surface).Run(
            start ?? surface.Basis.WithoutDependence(plain),
            Precision
        );
        return found.End == SearchEnd.Lost
            ? null
            : new(
                found.Working,
                surface.Evidence,
                HiddenLikelihood.Probabilities(surface, found, MapsForProbabilities)
            );
    }

    /// <summary>With a warning if the folds were not fitted as the fit itself was.</summary>
    public static HeldOutPredictions Explained(HeldOutPredictions held, SpatialFit fit) =>
        fit.Result.Draws is null
            ? held
            : held with
            {
                Warnings =
                [
                    .. held.Warnings ?? [],
                    "Each fold was refitted by maximum likelihood, so the scores judge the model and not its priors.",
                ],
            };
}
