using AutoModels.Covariance;
using AutoModels.Fitting;
using AutoModels.Fitting.Responses;
using AutoModels.Formulas;
using AutoModels.Geostatistics.Kriging;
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
    public const int MostProfiled = 500;

    private const int CovarianceParameters = 3;

    // Half the 95% point of chi-squared on 2 degrees of freedom.
    private const double ClearGain = 2.996;

    public static GeostatisticalFit Fit(
        Design design,
        Correlation correlation,
        GeostatisticalMethod method,
        IntervalMethod? intervals,
        Work work
    )
    {
        var samples = new SampleSet(design, CovarianceParameters + 1, work);
        GeostatisticalLimits.RequireGlobal(
            samples,
            "Use Get-Variogram and Invoke-VariogramFit, and then Invoke-Kriging with -MaxNeighbours."
        );
        double[] residuals = samples.Residuals();
        ResponseChecks.RequireResidualVariation(design, samples.Response, Vectors.Dot(residuals, residuals));

        SampleSpacing spacing = SampleSpacing.Of(samples.Sites, samples.Data, work);
        var likelihood = new FieldLikelihood(
            samples,
            samples.Response,
            correlation,
            method == GeostatisticalMethod.Reml,
            work
        );
        var surface = new LikelihoodSurface(likelihood, spacing, work);
        CovarianceEstimate estimate = CovarianceSearch.Run(surface, spacing);
        FieldCovariance covariance = estimate.Covariance;
        var variogram = new VariogramModel(
            new(correlation.Model, covariance.Nugget, covariance.PartialSill, covariance.Range, correlation.Smoothness)
            {
                Formula = design.Formula.Text,
            }
        );
        FitResult result = Trend(samples, variogram, likelihood.Regression, likelihood.BestVariance);

        bool profiled =
            covariance.PartialSill > 0
            && (intervals is null ? samples.Count <= MostProfiled : intervals == IntervalMethod.Profile);
        var limits = new CovarianceIntervals(surface, estimate);
        Criterion aic = Criterion.Aic(estimate.LogLikelihood, samples.Basis.Size + CovarianceParameters);
        return new(
            result with
            {
                Method = method.ToString(),
                Parameters = profiled ? limits.Profile() : limits.Wald(),
                StandardErrorMethod =
                    "generalised least squares for the trend; the information matrix for the covariance, "
                    + $"with {(profiled ? "profile-likelihood" : "Wald")} limits",
                Converged = estimate.Converged,
                LogLikelihood = estimate.LogLikelihood,

                // Restricted likelihoods are of different data unless the trends are the same.
                Criterion =
                    method == GeostatisticalMethod.Reml
                        ? aic with
                        {
                            Name = $"REML AIC ({string.Join(", ", design.Names.Order(StringComparer.Ordinal))})",
                        }
                        : aic,
                Warnings =
                [
                    .. result.Warnings,
                    .. Doubts(samples, spacing, estimate),
                    .. variogram.RangeDoubts(spacing.Longest),
                ],
            },
            new(variogram.State, method)
        );
    }

    /// <summary>Generalised least squares, with a variogram that is taken as known.</summary>
    public static GeostatisticalFit Fit(Design design, VariogramModel variogram, Work work)
    {
        var samples = new SampleSet(design, 1, work);
        var global = new GlobalKriging(samples, variogram.Covariance, work);
        FitResult result = Trend(samples, variogram, global.Regression, 1);
        double deviance =
            (samples.Count * Math.Log(2 * Math.PI))
            + Cholesky.LogDeterminant(global.Factor, samples.Count)
            + global.Regression.SumOfSquares;
        return new(
            result with
            {
                LogLikelihood = -deviance / 2,
                Criterion = Criterion.Aic(
                    -deviance / 2,
                    samples.Basis.Size + (variogram.IsEstimated ? CovarianceParameters : 0)
                ),
                Warnings =
                [
                    .. result.Warnings,
                    .. variogram.FormulaDoubts(design.Formula),
                    .. KrigingTable.MisfitDoubts(global.Misfit, variogram.Covariance),
                ],
            },
            new(variogram.State, null)
        );
    }

    /// <summary>The trend's coefficients, in the formula's units.</summary>
    public static double[] Coefficients(SampleSet samples, WhitenedRegression regression)
    {
        double[] trend = [.. regression.Shares];
        regression.ToTrend(trend);
        return samples.Basis.ToOriginal(trend);
    }

    /// <param name="variance">What the covariance that whitened the regression must be multiplied by.</param>
    private static FitResult Trend(
        SampleSet samples,
        VariogramModel variogram,
        WhitenedRegression regression,
        double variance
    )
    {
        SquareMatrix covariance = samples.Basis.ToOriginal(variance * regression.TrendCovariance());
        string? reach =
            variogram.PartialSill > 0
                ? Phrase.Number(variogram.PracticalRange) + (samples.Data.IsGeographic ? " km" : "")
                : null;
        string model = $"Geostatistical model ({variogram.Covariance.Correlation})";
        return FitResult.Outline(
            model,
            "GeneralisedLeastSquares",
            samples.Design,
            samples.Count,
            samples.Warnings,
            Detail.Optional("Practical range", reach)
        ) with
        {
            Coefficients = Coefficient.Wald(samples.Basis.Names, Coefficients(samples, regression), covariance),
            Parameters = [.. variogram.Parameters],
            Covariance = covariance,
            StandardErrorMethod = "generalised least squares, taking the given variogram as known",
        };
    }

    private static IEnumerable<string> Doubts(SampleSet samples, SampleSpacing spacing, CovarianceEstimate estimate)
    {
        if (!estimate.Converged)
        {
            yield return "The search for the maximum of the likelihood did not converge. Try another -Model, "
                + "and compare the fit with Get-Variogram.";
        }

        if (estimate.Gain < ClearGain)
        {
            yield return estimate.Covariance.PartialSill == 0
                ? "The fit is a pure nugget: the samples show no spatial correlation about the trend, "
                    + "so the partial sill is 0 and the range means nothing."
                : "The fit is little better than a pure nugget (by "
                    + $"{Phrase.Number(estimate.Gain, 2)} in log-likelihood): "
                    + "there is no clear spatial correlation about the trend, "
                    + "so the range and partial sill mean little.";
        }

        if (estimate.NeedsNugget)
        {
            yield return "The likelihood rises as the nugget falls to 0, "
                + "where the covariance is singular or nearly so. "
                + "The nugget is held just above 0, and the errors are not to be trusted. "
                + (
                    spacing.Twins is var (sample, other)
                        ? $"Samples at one location agree exactly, such as {samples.Name(sample, other)}: "
                            + "remove rows that were entered twice."
                        : "Use a rougher model, such as Exponential or Matern with a low -Smoothness."
                );
        }
    }
}
