namespace AutoModels.Fitting;

/// <summary>The columns that predictions add, which are named alike in every model.</summary>
internal static class ColumnName
{
    public const string Label = "Label";
    public const string Prediction = "Prediction",
        Residual = "Residual",
        Surveyed = "Surveyed",
        SpatialEffect = "SpatialEffect",
        FittedCount = "FittedCount",
        Exceedance = "Exceedance";
    public const string StandardError = "StandardError",
        Variance = "Variance",
        Lower = "Lower",
        Upper = "Upper";
}

/// <summary>The rows of Parameters that several models have, or that a report reads.</summary>
internal static class ParameterName
{
    public const string Variance = "Variance",
        Nugget = "Nugget",
        PartialSill = "PartialSill",
        Range = "Range";
    public const string RelativeRisk = "RelativeRisk",
        OccupiedSites = "OccupiedSites",
        ExpectedN = "ExpectedN",
        RealisedN = "RealisedN";
}
