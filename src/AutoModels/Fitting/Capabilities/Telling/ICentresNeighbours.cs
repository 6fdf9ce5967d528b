namespace AutoModels.Fitting.Capabilities.Telling;

/// <summary>An auto-model that may subtract something from a neighbour's response before it is weighted.</summary>
internal interface ICentresNeighbours
{
    /// <summary>What is subtracted: 0 or one half, or null for the neighbour's own mean.</summary>
    double? NeighbourCentre { get; }
}
