namespace AutoModels.Lattice;

/// <summary>One covariate's estimate with valid sums and with weighted means.</summary>
/// <param name="Percent">100 × WeightedMean / Valid, or null if either fit failed to converge.</param>
/// <param name="Note">Which of the two fits were unconstrained, held to a constraint, or unconverged.</param>
public sealed record WeightingComparison(
    string Formula,
    string Term,
    double Valid,
    double WeightedMean,
    double? Percent,
    string Neighbourhood,
    string Note
);
