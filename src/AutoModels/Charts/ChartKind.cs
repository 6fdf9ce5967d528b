namespace AutoModels.Charts;

/// <summary>The charts that Export-SpatialPlot draws.</summary>
public enum ChartKind
{
    Map,
    Template,
    Coefficients,
    Calibration,
    Trace,
    Posterior,
    Bootstrap,
    Variogram,
    Correlogram,
    WeightingScheme,
    Response,
    Detection,
    Sessions,
}
