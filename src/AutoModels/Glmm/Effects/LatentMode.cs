using AutoModels.Fitting;

namespace AutoModels.Glmm.Effects;

/// <summary>The most probable effects for given parameters, by Newton's method with step-halving.</summary>
internal static class LatentMode
{
    /// <summary>Leaves the distribution at the Laplace approximation, and says whether that was found.</summary>
    public static bool Find(
        GlmmProblem problem,
        LatentGaussian latent,
        GlmmPoint point,
        double[] baseline,
        Quadratic start,
        Work work
    )
    {
        LatentValues current = latent.NewValues() with { Predictor = baseline };
        Quadratic quadratic = start;
        double value = problem.Expand(baseline).LogLikelihood,
            lastMove = double.PositiveInfinity;
        for (int iteration = 0; iteration < 100 && latent.Update(point, baseline, quadratic); iteration++)
        {
            work.CheckCancelled();
            double move = 0;
            foreach (int site in problem.Observed)
            {
                move = Math.Max(move, Math.Abs(latent.Mean.Predictor[site] - quadratic.Centre[site]));
            }

            // Steps that are tiny and no longer shrinking are rounding.
            if (move < (problem.IsLarge ? 1e-6 : 1e-10) || (move < 1e-5 && move > lastMove / 2))
            {
                return true;
            }

            LatentValues trial = latent.Mean.Copy();
            double floor = move < 1e-3 ? double.NegativeInfinity : value - (1e-12 * Math.Abs(value));
            for (int halving = 0; ; halving++)
            {
                quadratic = problem.Expand(trial.Predictor);
                value = quadratic.LogLikelihood + latent.LogPrior(trial);
                if (value >= floor || halving == 40)
                {
                    break;
                }

                trial.MoveHalfwayTo(current);
            }

            (current, lastMove) = (trial, move);
        }

        return false;
    }

    /// <summary>
    /// The derivative by each predictor of −½ log |I + W Σ|, through the weights. It is the part of the Laplace
    /// approximation's gradient that the mode's own equation does not cancel, and as a push it moves the mode to the
    /// mean, to first order.
    /// </summary>
    public static double[] Skew(GlmmProblem problem, Quadratic mode, double[] variances) =>
        [
            .. variances.Select(
                (variance, site) =>
                    -0.5
                    * variance
                    * mode.Weight[site]
                    * (problem.Link == Link.Log ? 1 : -Math.Tanh(mode.Centre[site] / 2))
            ),
        ];
}
