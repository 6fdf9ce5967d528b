using AutoModels.Data;
using AutoModels.Data.Tables;
using AutoModels.Density.Capture;
using AutoModels.Density.Capture.Integrals;
using AutoModels.Density.Points;
using AutoModels.Density.Surface;
using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Density.Inference;

/// <summary>Fits the two kinds of density model, by either method.</summary>
internal static class DensityFitter
{
    /// <param name="bayes">Null for maximum likelihood.</param>
    public static PointProcessFit FitPoints(
        SpatialData points,
        Formula formula,
        SpatialData mask,
        int? ceiling,
        BayesRequest? bayes,
        Work work
    )
    {
        PointLikelihood likelihood = PointLikelihood.Of(
            Surface(formula, points.IsGeographic ? mask : mask.LocatedLike(points), work),
            points,
            ceiling
        );
        string model = ceiling is null ? "Poisson point process" : "Binomial point process";
        FitResult result = Estimate(
            model,
            likelihood,
            [new("Points", $"{Phrase.Whole(points.SiteCount)} from {points.Name}")],
            [],
            [],
            bayes,
            work
        );
        return new(result, new(points, ceiling));
    }

    /// <param name="mask">Null makes one round the traps, to suit how far the animals moved.</param>
    public static CaptureRecaptureFit FitCaptures(
        Formula formula,
        SpatialData? mask,
        CaptureRecaptureState state,
        BayesRequest? bayes,
        Work work
    )
    {
        var history = new CaptureHistory(state.History);
        var classes = new AnimalClasses(history, state.SigmaBy);
        var guess = new DetectionGuess(history, state.Detection, classes);
        DensitySurface surface = Surface(formula, mask ?? DefaultMask(formula, history, guess, work), work);
        var likelihood = new CaptureLikelihood(surface, history, state.Detection, classes, state.Ceiling);
        Prior?[] chosen = DensityPriors.Chosen(
            bayes?.Priors ?? PriorChoices.None,
            surface.Basis.Names,
            likelihood.Detection
        );
        string[] doubts =
        [
            .. CaptureChecks.Movement(history, classes, chosen[(surface.Size + 1)..]),
            .. CaptureChecks.Coverage(history, surface.Habitat),
            .. CaptureChecks.Units(history),
        ];
        Detail[] details =
        [
            .. history.Details(),
            .. Detail.Optional("Sigma by", classes.Trait is null ? null : classes.ToString()),
        ];
        string model =
            "Spatial capture-recapture "
            + $"({state.Detection}{(classes.Trait is null ? "" : $", sigma by {classes.Trait}")})";
        FitResult result = Estimate(
            model,
            likelihood,
            details,
            guess.Working(),
            bayes is null ? [] : guess.Priors(),
            bayes,
            work
        );
        DetectionModel detection = likelihood.Detection!.Model(new CoefficientTable(result.Parameters).Estimates());
        return new(
            result with
            {
                Warnings = [.. doubts, .. result.Warnings, .. CaptureChecks.Mask(history, surface.Habitat, detection)],
            },
            state
        );
    }

    private static DensitySurface Surface(Formula formula, SpatialData mask, Work work) =>
        Quadrature.Of(formula, mask) is { Design.Names.Count: > 0 } quadrature
            ? new(quadrature, work)
            : throw Errors.BadArgument(
                "InvalidFormula",
                $"The formula '{formula}' has nothing to estimate. Keep its intercept."
            );

    private static SpatialData DefaultMask(Formula formula, CaptureHistory history, DetectionGuess guess, Work work)
    {
        if (formula.Covariates.FirstOrDefault(name => name.ToUpperInvariant() is not ("X" or "Y")) is { } covariate)
        {
            throw Errors.BadArgument(
                "NoMask",
                $"The formula uses '{covariate}', so it needs a -Mask that has that column. "
                    + "Make one with New-HabitatMask and Join-SpatialData."
            );
        }

        (double[] x, double[] y) = history.TrapLocations();
        return HabitatMask.AroundTraps(x, y, guess.Buffer, guess.Spacing, work);
    }

    private static FitResult Estimate(
        string model,
        DensityLikelihood likelihood,
        Detail[] details,
        double[] detection,
        Prior[] detectionPriors,
        BayesRequest? bayes,
        Work work
    )
    {
        Quadrature quadrature = likelihood.Surface.Quadrature;
        string nodes = quadrature.IsContinuous
            ? $"; the coordinates vary within cells, over {quadrature.Areas.Length} nodes"
            : "";
        DensityMethod method = bayes is null ? DensityMethod.MaximumLikelihood : DensityMethod.Bayes;
        FitResult outline = FitResult.Outline(
            model,
            $"{method}",
            quadrature.Design,
            quadrature.Habitat.CellCount,
            [],
            [
                .. details,
                new("Mask", $"{quadrature.Habitat}{nodes}"),
                .. Detail.Optional(
                    "Ceiling",
                    likelihood.Ceiling is int most ? $"N is binomial, and at most {Phrase.Whole(most)}" : null
                ),
            ]
        );
        double[] start = likelihood.Start(detection, work);
        FitResult result = bayes is not null
            ? DensityPosterior.Fit(
                likelihood,
                new(likelihood, bayes.Priors, detectionPriors),
                start,
                bayes.Settings(defaultBurnIn: 250),
                outline,
                work
            )
            : DensityMaximum.Fit(likelihood, start, outline, work);
        return result with
        {
            Details = [.. result.Details, Abundance.Describe(result.Parameters)],
            Warnings = [.. result.Warnings, .. CeilingWarning(result, likelihood)],
        };
    }

    private static IEnumerable<string> CeilingWarning(FitResult result, DensityLikelihood likelihood)
    {
        double Reach(Coefficient row) =>
            result.Draws is { } draws
                ? Sample.Quantile([.. draws.Columns[Array.IndexOf(draws.Names, row.Term)].Order()], 0.99)
                : row.Upper ?? row.Estimate;
        if (
            likelihood.Ceiling is int most
            && result
                .Parameters.Where(row =>
                    row.Term == ParameterName.ExpectedN || likelihood.RealisedNames.Contains(row.Term)
                )
                .Max(Reach)
                > 0.95 * most
        )
        {
            yield return $"N presses on its ceiling of {Phrase.Whole(most)}, "
                + "which holds down the estimate and its upper limit. "
                + $"Raise -Ceiling to {Phrase.Whole(2L * most)} or more, or leave it out.";
        }
    }
}
