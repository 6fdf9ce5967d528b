namespace AutoModels.Fitting.Diagnostics;

/// <summary>Which departures from the null count against it.</summary>
public enum Alternative
{
    TwoSided,

    /// <summary>Neighbours are more alike than the null allows.</summary>
    Greater,
    Less,
}
