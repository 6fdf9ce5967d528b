using AutoModels.Glmm.Effects;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Glmm.Bayes;

/// <summary>
/// Roughly where the posterior of the walked quantities lies, and the likelihood's expansion there. Chains start from
/// it.
/// </summary>
internal sealed record PosteriorPeak(double[] Position, SquareMatrix Covariance, Quadratic Quadratic)
{
    /// <summary>Alternates between the effects' mode and the best position under its quadratic.</summary>
    public static PosteriorPeak Find(GlmmProblem problem, GlmmPriors priors, double[] basisCoefficients, Work work)
    {
        var peak = new BoundedPeak(Array.ConvertAll(priors.Walked, prior => (prior.Lower, prior.Upper)));
        double[] position = peak.Inside(priors.Start(basisCoefficients));
        LatentGaussian latent = priors.NewLatent(work);
        Quadratic quadratic = problem.ExpandAtData();
        Objective loss = peak.WithGradient(at => -priors.Update(latent, at, quadratic) - latent.LogMarginal);
        for (int round = 0; round < 3; round++)
        {
            double[] baseline = priors.Baseline(position);
            if (!LatentMode.Find(problem, latent, priors.Quantities(position), baseline, quadratic, work))
            {
                throw Errors.NoResult(
                    "FitFailed",
                    "The random effects' mode could not be found. Check that the priors allow the data, "
                        + "that the offset is on the scale of the link, "
                        + "and that covariates with priors of their own are centred."
                );
            }

            quadratic = latent.Quadratic;
            position = round < 2 ? peak.Find(loss, position, tolerance: 0.01, work).Point : position;
        }

        return new(position, peak.Covariance(loss, position, work), quadratic);
    }
}
