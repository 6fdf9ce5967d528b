using AutoModels.Fitting;
using AutoModels.Glmm.Effects;
using AutoModels.Numerics;

namespace AutoModels.Glmm.Laplace;

/// <summary>
/// Roughly what Laplace's approximation leaves out of a log-likelihood, so that a ranking can say when that decides it.
/// Each row's own departure from its quadratic is integrated exactly, over its effect's normal distribution. Between
/// rows only the leading term is kept, which is that of their skewness.
/// </summary>
internal static class LaplaceError
{
    public const string Name = "the Laplace approximation";
    public const string Remedy = "Fit them all with -Method Bayes, and rank them by WAIC.";

    public static Approximation Describe(GlmmProblem problem, LaplaceEffects effects)
    {
        int? neighbours = problem.Model.MaxNeighbours;
        string name = neighbours is null
            ? Name
            : $"{Name} with Vecchia's field of {Phrase.Count(neighbours.Value, "neighbour")}";
        double error = 2 * Missing(problem, effects);
        return new(name, Remedy, double.IsFinite(error) ? error : null)
        {
            IsRough = problem.IsSparse || neighbours is not null,
        };
    }

    /// <summary>The exact log-likelihood less the approximate one.</summary>
    public static double Missing(GlmmProblem problem, LaplaceEffects effects)
    {
        Quadratic mode = effects.Mode;
        double[] skew = LatentMode.Skew(problem, mode, effects.Variances);
        LatentValues response = effects.Latent.NewValues();
        effects.Latent.Solve(skew, response);
        double missing = Vectors.Dot(skew, response.Predictor) / 2;
        foreach ((int row, int site) in problem.Observed.Index())
        {
            // What the other rows say of this one's predictor.
            double variance = effects.Variances[site];
            double without = variance / Math.Max(1e-12, 1 - (mode.Weight[site] * variance));
            double centre = mode.Centre[site] - (without * mode.Score[site]);
            missing += RowIntegral.Of(problem, row, centre, Math.Sqrt(without)).OverLaplace;
            missing -= skew[site] * skew[site] * variance / 2;
        }

        return missing;
    }
}
