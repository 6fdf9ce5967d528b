using AutoModels.Fitting;

namespace AutoModels.Lattice.Normal;

/// <summary>What an auto-normal fit says about the edge of its valid region, and about the response's origin.</summary>
internal static class NormalDoubts
{
    public const string NearEdge =
        "Autocovariate is within two standard errors of the edge of its valid range. There the limits of "
        + "pseudo-likelihood and of its bootstrap cover the truth less often than 95%. "
        + "Use -Method MaximumLikelihood, whose profile limits do cover it.";

    public static string Held(ValidRange? range) =>
        "The constraint binds: pseudo-likelihood would take Autocovariate outside its valid range"
        + $"{Bracketed(range)}, so it is held just inside. "
        + "The other standard errors are rough there. Use -Method MaximumLikelihood, "
        + "whose estimate always lies within the range.";

    public static AutoModelsException NoMaximum(ValidRange? range) =>
        Errors.NoResult(
            "FitFailed",
            $"The likelihood rises all the way to an end of the valid range{Bracketed(range)}, so it has no maximum. "
                + "The map is too smooth for this model: add a trend, or use Invoke-GeostatisticalFit."
        );

    public static string Origin(string response, Coefficient fitted, double free) =>
        $"This fit depends on the origin of '{response}'. The traditional model counts each neighbour that is beyond "
        + $"an edge or in a hole as a value of 0, so adding a constant to '{response}' would change every estimate. "
        + $"'{fitted.Term}' is {Phrase.Number(fitted.Estimate, 3)}, and with that effect taken out it would be about "
        + $"{Phrase.Number(free, 3)}. The covariates' tests can mislead too. Use -Parameterisation Centred.";

    private static string Bracketed(ValidRange? range) => range is null ? "" : $" ({range})";
}
