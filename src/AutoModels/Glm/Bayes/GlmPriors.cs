using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Regression;
using AutoModels.Numerics;

namespace AutoModels.Glm.Bayes;

/// <summary>
/// The default priors of a GLM's terms and exposure, which are the same with or without random effects.
/// </summary>
internal static class GlmPriors
{
    private const double CoefficientSd = 5;

    /// <param name="subjects">The other parameters, with the exposure first if there is one.</param>
    public static RegressionPriors Of(GlmProblem problem, PriorChoices choices, PriorSubject[] subjects)
    {
        double mean = problem.Response.Sum() / problem.TotalTrials;
        double[] level = NullModel.Start(problem.Model.Link, mean, problem.Offset, problem.Basis, problem.Basis.Size);

        // With the identity link the coefficients are in the response's units, which no default may depend on.
        double unit = problem.Model.Link == Link.Identity ? Vectors.RootMeanSquare(problem.Response) : 1;
        return new(
            problem.Basis,
            new(level, CoefficientSd * unit),
            subjects,
            choices,
            problem.ExposureName is not null
        );
    }

    public static PriorSubject Exposure(string column) =>
        new(
            [new(column, 1, 1), new(ParameterName.RelativeRisk, 1, 0)],
            Prior.Normal(0, 2.5),
            "the likelihood levels off as the relative risk nears 0 or grows without end"
        );

    /// <summary>
    /// Under separation only the priors keep the posterior proper: a warning if they do, or an error.
    /// </summary>
    public static string[] CheckSeparation(RegressionPriors priors, GlmEstimate plain)
    {
        const string Cause = "Separation: some term can predict responses perfectly";
        return plain.Outcome != GlmOutcome.Separated ? []
            : Array.TrueForAll(priors.Terms, prior => prior.IsProper)
                ? [$"{Cause}, so only its prior keeps its coefficient finite."]
            : throw Errors.BadArgument(
                "ImproperPrior",
                $"{Cause}, so a flat prior on a coefficient may give no posterior. Use proper priors."
            );
    }
}
