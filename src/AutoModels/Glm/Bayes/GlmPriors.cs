using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Priors;
using AutoModels.Fitting.Regression;
using AutoModels.Numerics;

namespace AutoModels.Glm.Bayes;

/// <summary>
/// The default priors of a GLM's terms and exposure, which are the same with or without random effects.
/// </summary>
internal static class GlmPriors
{
    private const double CoefficientSd = 5;

    // The relative risk below which the mean hardly changes, and the ratio of limits that shows a long tail there.
    private const double PlateauBelow = 0.2;
    private const double PlateauWidth = 10;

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
    /// A warning if the relative risk's posterior spills onto the plateau that its likelihood has near 0, where the
    /// default prior alone says how much lies.
    /// </summary>
    public static string[] ExposureWarnings(RegressionPriors priors, GlmProblem problem, DrawTable draws)
    {
        if (problem.ExposureName is not { } name || priors.Named.Intersect([name, ParameterName.RelativeRisk]).Any())
        {
            return [];
        }

        (double lower, double upper) = Sample.CentralInterval(draws.Known(problem.Basis.Size));
        return lower < Math.Log(PlateauBelow) && upper - lower > Math.Log(PlateauWidth)
            ?
            [
                $"The data hardly rule out a relative risk near 0 for '{name}', so the default prior sets its lower "
                    + "limit, and pulls the upper one down. Use maximum likelihood, whose limits need no prior, "
                    + $"or give {ParameterName.RelativeRisk} a prior of your own in -Prior.",
            ]
            : [];
    }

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
