namespace AutoModels.Fitting;

/// <summary>
/// Something that differs between a saved fit and a new one. Change is relative, and null for what is not a number.
/// </summary>
public sealed record FitDifference(string Quantity, object? Baseline, object? Current, double? Change);
