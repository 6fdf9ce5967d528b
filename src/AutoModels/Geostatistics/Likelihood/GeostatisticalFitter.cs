using AutoModels.Covariance;
using AutoModels.Fitting;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Geostatistics.Kriging;
using AutoModels.Geostatistics.Samples;
using AutoModels.Geostatistics.Variograms;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Geostatistics.Likelihood;

/// <summary>Fits a linear trend with a Gaussian field and a nugget.</summary>
internal static class GeostatisticalFitter
{
    /// <summary>
    /// Profile limits take a few hundred evaluations of the likelihood, so they are the default only up to this many
    /// samples.
    /// </summary>
    private const int MostProfiled = 500;

    public static GeostatisticalFit Fit(Design design, FieldOptions options, Work work)
    {
        FieldProblem problem = Problem(design, options, GeostatisticalLimits.GlobalSamples, work);
        SampleSet samples = problem.Samples;
        FieldLikelihood likelihood = problem.Likelihood(samples.Response, work);
        CovarianceEstimate estimate = CovarianceSearch.Run(problem, likelihood, work);
        var surface = new LikelihoodSurface(likelihood, problem.Model, problem.Spacing, work);
        VariogramModel variogram = Variogram(problem, estimate.Values);
        FitResult result = Outline(samples, variogram, problem.Neighbours);
        result = WithTrend(result, samples, likelihood.Regression, surface.Multiple);

        var limits = new CovarianceIntervals(surface, estimate);
        (Coefficient[] coefficients, double[] towardsReml) = TrendLimits.Of(result.Coefficients, surface, limits);
        bool few = samples.Count <= MostProfiled,
            profiled =
                !estimate.IsPureNugget && (options.Intervals is { } asked ? asked == IntervalMethod.Profile : few);
        Criterion aic = Aic(
            estimate.LogLikelihood,
            samples.Terms.Length + problem.Model.Free.Length,
            problem.Neighbours
        );

        // Restricted likelihoods are of different data unless the trends are the same.
        string trend = string.Join(", ", design.Names.Order(StringComparer.Ordinal));
        return new(
            result with
            {
                Method = options.Method.ToString(),
                Coefficients = coefficients,
                Parameters = profiled ? limits.Profile() : limits.Wald(towardsReml),
                StandardErrorMethod =
                    "generalised least squares for the trend, with Kenward-Roger t limits; the information matrix "
                    + $"for the covariance, with {(profiled ? "profile-likelihood" : "Wald")} limits",
                Converged = estimate.Converged,
                LogLikelihood = estimate.LogLikelihood,
                Criterion = likelihood.IsRestricted ? aic with { Name = $"REML AIC ({trend})" } : aic,
                Warnings =
                [
                    .. result.Warnings,
                    .. FieldDoubts.Of(problem, estimate, limits.AreVague),
                    .. FieldDoubts.OfDirection(problem, estimate, roughLimits: few && !profiled),
                    .. VariogramDoubts.OfRange(variogram, problem.Spacing.Longest),
                ],
            },
            State(problem, variogram, options)
        );
    }

    /// <summary>Generalised least squares, with a variogram that is taken as known.</summary>
    public static GeostatisticalFit Fit(Design design, VariogramModel variogram, int? maxNeighbours, Work work)
    {
        var samples = new SampleSet(design, 1, work);
        int? neighbours = GeostatisticalLimits.NeighboursFor(samples, maxNeighbours);
        var field = new FieldRegression(
            samples,
            variogram.Covariance.Among(samples.Sites),
            samples.Factor(neighbours, work),
            work
        );
        FitResult result = WithTrend(Outline(samples, variogram, neighbours), samples, field.Regression, 1);
        return new(
            result with
            {
                Parameters = [.. variogram.Parameters],
                StandardErrorMethod = "generalised least squares, taking the given variogram as known",
                LogLikelihood = field.LogLikelihood,
                Criterion = Aic(field.LogLikelihood, samples.Terms.Length + variogram.EstimatedCount, neighbours),
                Warnings =
                [
                    .. result.Warnings,
                    .. VariogramDoubts.OfFormula(variogram, design.Formula),
                    .. KrigingDoubts.OfMisfit(field.Misfit, variogram.Covariance),
                ],
            },
            new(variogram.State, null) { Neighbours = neighbours }
        );
    }

    /// <param name="mostExact">The most samples for which the exact likelihood is the default.</param>
    public static FieldProblem Problem(Design design, FieldOptions options, int mostExact, Work work)
    {
        var samples = new SampleSet(design, options.Layout.Count + 1, work);
        double[] residuals = samples.Residuals();
        ResponseChecks.RequireResidualVariation(design, samples.Response, Vectors.Dot(residuals, residuals));
        return new(
            samples,
            options,
            GeostatisticalLimits.NeighboursFor(samples, options.MaxNeighbours, mostExact),
            work
        );
    }

    public static VariogramModel Variogram(FieldProblem problem, double[] values) =>
        new(
            VariogramState.Of(problem.Model.At(values)) with
            {
                Formula = problem.Samples.Design.Formula.Text,
                Fixed = CovarianceNames.OfHeld(problem.Model.Layout, problem.Model.Held),
            }
        );

    public static GeostatisticalState State(FieldProblem problem, VariogramModel variogram, FieldOptions options) =>
        new(variogram.State, options.Method)
        {
            Neighbours = problem.Neighbours,
            Anisotropic = problem.Model.Layout.Directional,
        };

    public static FitResult Outline(SampleSet samples, VariogramModel variogram, int? neighbours)
    {
        string unit = samples.Data.IsGeographic ? " km" : "",
            reach = Phrase.Number(variogram.PracticalRange) + unit;
        if (variogram.Ratio < 1)
        {
            string across = Phrase.Number(variogram.PracticalRange * variogram.Ratio) + unit;
            reach += $" at {Phrase.Number(variogram.Angle, 3)} degrees from north, and {across} across that";
        }

        string[] held = variogram.State.Fixed;
        return FitResult.Outline(
            $"Geostatistical model ({variogram.Covariance})",
            "GeneralisedLeastSquares",
            samples.Design,
            samples.Count,
            samples.Warnings,
            [
                .. Detail.Optional("Likelihood", Vecchia.Describe(neighbours)?.Name),
                .. Detail.Optional("Practical range", variogram.PartialSill > 0 ? reach : null),
                .. Detail.Optional("Held fixed", held.Length > 0 ? Phrase.List(held) : null),
            ]
        );
    }

    private static Criterion Aic(double logLikelihood, int parameters, int? neighbours) =>
        Criterion.Aic(logLikelihood, parameters) with
        {
            Approximation = Vecchia.Describe(neighbours),
        };

    /// <param name="variance">What the covariance that whitened the regression must be multiplied by.</param>
    private static FitResult WithTrend(
        FitResult result,
        SampleSet samples,
        WhitenedRegression regression,
        double variance
    )
    {
        SquareMatrix covariance = samples.Basis.ToOriginal(variance * regression.TrendCovariance());
        return result with
        {
            Coefficients = Coefficient.Wald(
                samples.Basis.Names,
                samples.Basis.ToOriginal(regression.Trend()),
                covariance
            ),
            Covariance = covariance,
        };
    }
}
