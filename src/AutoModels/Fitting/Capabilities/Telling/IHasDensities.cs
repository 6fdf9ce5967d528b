namespace AutoModels.Fitting.Capabilities.Telling;

/// <summary>A fit whose answer is a density of animals.</summary>
internal interface IHasDensities
{
    /// <summary>The factor by which density changes from one session to the next, or null with no trend.</summary>
    Coefficient? RateOfChange { get; }

    /// <summary>
    /// Each session's mean density over its mask, per squared unit of length, with the session's name as its term.
    /// </summary>
    IReadOnlyList<Coefficient> SessionDensities(Work work);
}
