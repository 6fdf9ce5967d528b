namespace AutoModels.Fitting.Diagnostics;

/// <summary>
/// The weighted number of neighbouring pairs of one kind, against its moments when the values are shuffled.
/// </summary>
/// <param name="Join">"1-1", "0-0" or "0-1".</param>
public sealed record JoinCount(
    string Join,
    double Count,
    double Expectation,
    double Variance,
    double? Z,
    double? PValue
);
