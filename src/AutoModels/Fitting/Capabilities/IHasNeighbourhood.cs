using AutoModels.Neighbourhoods;

namespace AutoModels.Fitting.Capabilities;

/// <summary>A kind of fit that can be made with weights between its sites. They are null if this one was not.</summary>
internal interface IHasNeighbourhood
{
    NeighbourhoodWeight? Neighbourhood { get; }
}
