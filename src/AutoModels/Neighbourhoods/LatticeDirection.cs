namespace AutoModels.Neighbourhoods;

/// <summary>A line through a cell of a lattice, on which x runs east and y north.</summary>
public enum LatticeDirection
{
    EastWest,
    NorthSouth,
    NorthEastSouthWest,
    NorthWestSouthEast,
}
