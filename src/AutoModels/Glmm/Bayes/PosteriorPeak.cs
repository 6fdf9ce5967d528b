using AutoModels.Fitting.Posterior;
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
    private const double HessianStep = 1e-3;

    /// <summary>Alternates between the effects' mode and the best position under its quadratic.</summary>
    public static PosteriorPeak Find(GlmmProblem problem, GlmmPriors priors, double[] basisCoefficients, Work work)
    {
        double Margin(WalkedPrior prior) => Math.Min(3 * HessianStep, (prior.Upper - prior.Lower) / 4);
        var options = new SearchOptions
        {
            Lower = Array.ConvertAll(priors.Walked, prior => prior.Lower + Margin(prior)),
            Upper = Array.ConvertAll(priors.Walked, prior => prior.Upper - Margin(prior)),
            Tolerance = 0.01,
            MaxStep = 0.5,
        };
        double[] position =
        [
            .. priors
                .Start(basisCoefficients)
                .Select((value, i) => Math.Clamp(value, options.Lower[i], options.Upper[i])),
        ];
        LatentGaussian latent = priors.NewLatent(work);
        Quadratic quadratic = problem.ExpandAtData();
        Objective objective = FiniteDifferences.WithGradient(
            at => -priors.Update(latent, at, quadratic) - latent.LogMarginal,
            1e-4
        );
        for (int round = 0; round < 3; round++)
        {
            if (
                !LatentMode.Find(
                    problem,
                    latent,
                    priors.Quantities(position),
                    priors.Baseline(position),
                    quadratic,
                    work
                )
            )
            {
                throw Errors.NoResult(
                    "FitFailed",
                    "The random effects' mode could not be found. Check that the priors allow the data, "
                        + "that the offset is on the scale of the link, "
                        + "and that covariates with priors of their own are centred."
                );
            }

            quadratic = latent.Quadratic;
            position = round < 2 ? Optimiser.Minimise(objective, position, options, work).Point : position;
        }

        // Limits have no curvature, but they do bound the spread.
        SquareMatrix hessian = FiniteDifferences.Hessian(objective, position, work, HessianStep);
        double Least(int i) => 0.1 + (12 / Math.Pow(priors.Walked[i].Upper - priors.Walked[i].Lower, 2));
        SquareMatrix covariance = SquareMatrix
            .Of(position.Length, (i, j) => hessian[i, j] + (i == j ? Least(i) : 0))
            .Inverse()
            ?? SquareMatrix.Of(position.Length, (i, j) =>
                i == j ? 1 / (Least(i) + (hessian[i, i] > 0 ? hessian[i, i] : 10)) : 0
            );
        return new(position, covariance, quadratic);
    }
}
