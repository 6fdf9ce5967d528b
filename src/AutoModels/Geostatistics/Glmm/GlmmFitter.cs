using AutoModels.Fitting.Posterior;
using AutoModels.Formulas;

namespace AutoModels.Geostatistics.Glmm;

/// <summary>How a GLMM is fitted.</summary>
public enum GlmmMethod
{
    /// <summary>Maximum likelihood, with the random effects integrated out approximately.</summary>
    Laplace,

    /// <summary>Draws from the exact posterior.</summary>
    Bayes,
}

/// <summary>Checks a GLMM, and fits it by the method that was chosen.</summary>
internal static class GlmmFitter
{
    /// <param name="bayes">Null for the Laplace approximation.</param>
    public static SpatialGlmmFit Fit(Design design, GlmmChoices choices, BayesRequest? bayes, Work work)
    {
        var problem = new GlmmProblem(design, GlmmModel.Choose(design, choices, work), work);
        return bayes is null ? GlmmLaplace.Fit(problem, work) : GlmmBayes.Fit(problem, bayes, work);
    }
}
