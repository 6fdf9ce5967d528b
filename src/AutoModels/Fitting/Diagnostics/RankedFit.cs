namespace AutoModels.Fitting.Diagnostics;

/// <summary>A fit's place among others of the same observations.</summary>
/// <param name="Value">The criterion. Lower is better.</param>
/// <param name="Delta">How far it is above the best.</param>
/// <param name="ParameterCount">
/// The parameters that the criterion charges for, which may be an effective number.
/// </param>
public sealed record RankedFit(
    int Rank,
    string Model,
    string Formula,
    string? Neighbourhood,
    string Criterion,
    double Value,
    double Delta,
    double ParameterCount,
    SpatialFit Fit
)
{
    public string? Label => Fit.Label;

    public string? DetectionFormula => Fit.DetectionFormula;

    public string? SigmaFormula => Fit.SigmaFormula;

    /// <summary>How the likelihood was approximated, or null if it is exact.</summary>
    public string? Approximation => Fit.Result.Criterion?.Approximation?.Name;
}
