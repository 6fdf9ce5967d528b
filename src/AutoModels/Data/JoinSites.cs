namespace AutoModels.Data;

/// <summary>Which sites a join returns.</summary>
public enum JoinSites
{
    /// <summary>Those of the first table.</summary>
    First,

    /// <summary>Those that are in every table.</summary>
    Matched,

    /// <summary>Those that are in any table.</summary>
    All,
}
