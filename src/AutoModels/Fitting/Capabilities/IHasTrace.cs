using AutoModels.Fitting.Posterior;

namespace AutoModels.Fitting.Capabilities;

/// <summary>A fit that keeps its estimates by iteration, although they are not posterior draws.</summary>
internal interface IHasTrace
{
    /// <summary>Null if the fit's method keeps none.</summary>
    DrawTable? Trace { get; }
}
