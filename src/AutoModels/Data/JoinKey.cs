namespace AutoModels.Data;

/// <summary>How the sites of two tables are paired.</summary>
public enum JoinKey
{
    /// <summary>Sites at the same coordinates.</summary>
    Location,

    /// <summary>Sites with the same id.</summary>
    Id,

    /// <summary>Each site with the lattice cell that it falls in.</summary>
    Cell,

    /// <summary>Each point with the polygon that holds it, or each polygon with the mean of the sites in it.</summary>
    Shape,
}
