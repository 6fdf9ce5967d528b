namespace AutoModels.Fitting.Capabilities.Telling;

/// <summary>A fit that may follow its sites through seasons.</summary>
internal interface IHasSeasons
{
    /// <summary>The column of seasons, in its data and its forecasts, or null if it was fitted to one map.</summary>
    string? TimeColumn { get; }

    /// <summary>Whole sentences on persistence and colonisation, for a reader who is no statistician.</summary>
    IReadOnlyList<string> Turnover(Work work);
}
