using AutoModels.Neighbourhoods;

namespace AutoModels.Fitting.Capabilities;

/// <summary>A fit that was made with weights between its sites.</summary>
internal interface IHasNeighbourhood
{
    NeighbourhoodWeight Neighbourhood { get; }
}
