namespace AutoModels.Fitting.Capabilities.Telling;

/// <summary>A fit that may follow its sites through seasons.</summary>
internal interface IHasSeasons
{
    /// <summary>The column of seasons, in its data and its forecasts, or null if it was fitted to one map.</summary>
    string? TimeColumn { get; }

    /// <summary>Plain sentences on persistence, then on colonisation, and then on the seasonal terms.</summary>
    IReadOnlyList<string> Turnover(Work work);
}
