namespace AutoModels.Fitting.Diagnostics;

/// <summary>One row of a correlogram.</summary>
public sealed record CorrelogramLag : SpatialAutocorrelation
{
    internal CorrelogramLag(SpatialAutocorrelation test)
        : base(test) { }
}
