using AutoModels.Fitting.Posterior;
using AutoModels.Formulas;
using AutoModels.Geostatistics.Glmm;
using AutoModels.Glmm.Bayes;
using AutoModels.Glmm.Laplace;

namespace AutoModels.Glmm;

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
