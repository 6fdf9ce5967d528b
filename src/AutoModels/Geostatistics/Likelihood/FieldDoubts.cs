namespace AutoModels.Geostatistics.Likelihood;

/// <summary>Warnings about a covariance that was estimated by likelihood.</summary>
internal static class FieldDoubts
{
    // Half the 95% point of chi-squared on 2 degrees of freedom.
    private const double ClearGain = 2.996;
    private const int FewForDirection = 100;

    /// <param name="vague">Whether the data leave some parameter all but unknown.</param>
    public static IEnumerable<string> Of(FieldProblem problem, CovarianceEstimate estimate, bool vague)
    {
        FieldModel model = problem.Model;
        if (!estimate.Converged)
        {
            yield return "The search for the maximum of the likelihood did not converge. Try another -Model, "
                + "and compare the fit with Get-Variogram.";
        }

        if (estimate.Gain < ClearGain)
        {
            yield return WeakField(estimate);
        }
        else if (vague && !model.IsPlain)
        {
            string simpler = model.Layout.Structures > 1 ? "Use fewer -Structures" : "Leave out -Anisotropic";
            yield return "The data cannot tell all the covariance's parameters apart, so some of the estimates mean "
                + $"little, though kriging is not harmed. {simpler}, or hold some with -Fixed.";
        }

        if (estimate.NeedsNugget)
        {
            yield return "The likelihood rises as the nugget falls to 0, "
                + "where the covariance is singular or nearly so. "
                + "The nugget is held just above 0, and the errors are not to be trusted. "
                + WhySingular(problem);
        }
    }

    /// <summary>A warning if the samples are too few for the limits of a fit with a direction to cover.</summary>
    /// <param name="roughLimits">Whether they are Wald limits, at a size where those are not the default.</param>
    public static IEnumerable<string> OfDirection(FieldProblem problem, CovarianceEstimate estimate, bool roughLimits)
    {
        if (!problem.Model.EstimatesAngle || estimate.IsPureNugget)
        {
            yield break;
        }

        string few = $"With only {Phrase.Count(problem.Samples.Count, "sample")}";
        if (problem.Samples.Count < FewForDirection)
        {
            yield return $"{few}, a direction is often found by chance, and the fit's limits are somewhat too narrow. "
                + "Leave out -Anisotropic, or hold an Angle that you know with -Fixed.";
        }
        else if (roughLimits)
        {
            yield return $"{few}, Wald limits for the angle are too narrow. The estimates and kriging do not suffer. "
                + "Use -Interval Profile, whose limits cover.";
        }
    }

    /// <summary>The doubts that the likelihood casts on a posterior.</summary>
    public static IEnumerable<string> OfPosterior(FieldProblem problem, CovarianceEstimate likeliest)
    {
        if (likeliest.Gain < ClearGain)
        {
            yield return likeliest.Gain < 0
                ? WeakField(likeliest)
                : "The samples show no clear spatial correlation about the trend, so the range and partial sill "
                    + "mostly repeat their priors.";
        }

        if (likeliest.NeedsNugget)
        {
            yield return "The likelihood rises as the nugget falls to 0, where the covariance is singular. "
                + WhySingular(problem);
        }
    }

    private static string WhySingular(FieldProblem problem) =>
        problem.Spacing.Twins is var (sample, other)
            ? $"Samples at one location agree exactly, such as {problem.Samples.Name(sample, other)}: "
                + "remove rows that were entered twice."
            : "Use a rougher model, such as Exponential or Matern with a low -Smoothness.";

    private static string WeakField(CovarianceEstimate estimate) =>
        estimate switch
        {
            { IsPureNugget: true } =>
                "The fit is a pure nugget: the samples show no spatial correlation about the trend, "
                    + "so the partial sill is 0 and the range means nothing.",
            { Gain: < 0 } => "With the values in -Fixed, the fit is worse than a pure nugget (by "
                + $"{Phrase.Number(-estimate.Gain, 2)} in log-likelihood). Check their units, or free them.",
            _ => "The fit is little better than a pure nugget (by "
                + $"{Phrase.Number(estimate.Gain, 2)} in log-likelihood): "
                + "there is no clear spatial correlation about the trend, so the range and partial sill mean little.",
        };
}
