using AutoModels.Data;

namespace AutoModels.Neighbourhoods;

/// <summary>A template or weights: anything that says how much each site counts for another.</summary>
public abstract class Neighbourhood
{
    private protected Neighbourhood() { }

    public abstract string Description { get; }

    public override string ToString() => Description;

    /// <summary>Weights whose rows are the table's rows.</summary>
    /// <param name="replicateColumn">A column whose values mark separate lattices, which are never joined.</param>
    internal abstract NeighbourhoodWeight WeightsFor(SpatialData data, string? replicateColumn, Work work);
}
