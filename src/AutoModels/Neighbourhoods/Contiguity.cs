namespace AutoModels.Neighbourhoods;

/// <summary>How two polygons must touch to be neighbours.</summary>
public enum Contiguity
{
    /// <summary>At any point, even a corner.</summary>
    Queen,

    /// <summary>Along a stretch of border.</summary>
    Rook,
}
