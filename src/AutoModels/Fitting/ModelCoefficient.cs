namespace AutoModels.Fitting;

/// <summary>One estimate of one fit, as a flat row that can stand in a file beside those of other fits.</summary>
/// <param name="Part">Main, Detection or Sigma for the terms of those formulas, and otherwise Parameter.</param>
public sealed record ModelCoefficient(
    string? Label,
    string Model,
    string Formula,
    string Part,
    string Term,
    double Estimate,
    double? StandardError,
    double? Lower,
    double? Upper,
    double? PValue
);
