using AutoModels.Density.Masks;
using AutoModels.Density.Surface;
using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Numerics;

namespace AutoModels.Density.Inference;

/// <summary>What the fits of points and of captures have in common.</summary>
internal static class DensityFitter
{
    /// <summary>A result that has no estimates yet.</summary>
    /// <param name="bayes">Null for maximum likelihood.</param>
    /// <param name="maskNote">More to say of the mask.</param>
    public static FitResult Outline(
        string model,
        DensityLikelihood likelihood,
        BayesRequest? bayes,
        IEnumerable<Detail> details,
        string maskNote = ""
    )
    {
        Layers layers = likelihood.Population.Layers;
        DensityMethod method = bayes is null ? DensityMethod.MaximumLikelihood : DensityMethod.Bayes;
        string? ceiling = likelihood.Ceiling is int most ? $"N is binomial, and at most {Phrase.Whole(most)}" : null;
        Detail[] lines = [.. details, new("Mask", $"{layers}{maskNote}"), .. Detail.Optional("Ceiling", ceiling)];
        return FitResult.Outline(model, $"{method}", layers.Design, layers.Design.Data.SiteCount, [], lines) with
        {
            // The label is that of the points or captures, which the cmdlet gives it, and never the mask's.
            Label = null,
            Data = layers.Mask,
            SiteCount = layers.Mask.SiteCount,
        };
    }

    /// <summary>The result with its line on density, and a warning if N presses on its ceiling.</summary>
    public static FitResult Finished(FitResult result, DensityLikelihood likelihood) =>
        result with
        {
            Details = [.. result.Details, Describe(new(result.Parameters), likelihood.Population.Layers)],
            Warnings = [.. result.Warnings, .. CeilingWarning(result, likelihood)],
        };

    private static Detail Describe(CoefficientTable parameters, Layers layers)
    {
        string figures =
            $"{Phrase.Number(parameters[Abundance.PerHectare]!.Estimate)} per hectare, or "
            + $"{Phrase.Number(parameters[Abundance.Per100Km2]!.Estimate)} per 100 km²";
        string assumed = layers.HabitatOf(0).Metres is null ? " (metres assumed, as the unit is not known)" : "";
        string over = layers.Strata.SessionsDiffer ? "over the sessions and their masks" : "over the mask";
        return new(
            "Density",
            $"{figures}{assumed}, {over}. The terms are on the log scale, per {Habitat.AreaUnit(layers.Mask)}."
        );
    }

    private static IEnumerable<string> CeilingWarning(FitResult result, DensityLikelihood likelihood)
    {
        double Reach(Coefficient row) =>
            result.Draws is { } draws
                ? Sample.Quantile([.. draws.Columns[Array.LastIndexOf(draws.Names, row.Term)].Order()], 0.99)
                : row.Upper ?? row.Estimate;
        static bool IsSize(Coefficient row) =>
            row.Term.Split(':')[0] is ParameterName.ExpectedN or ParameterName.RealisedN;
        if (likelihood.Ceiling is int most && result.Parameters.Where(IsSize).Max(Reach) > 0.95 * most)
        {
            yield return $"N presses on its ceiling of {Phrase.Whole(most)}, "
                + "which holds down the estimate and its upper limit. "
                + $"Raise -Ceiling to {Phrase.Whole(2L * most)} or more, or leave it out.";
        }
    }
}
