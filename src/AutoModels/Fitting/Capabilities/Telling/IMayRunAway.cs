namespace AutoModels.Fitting.Capabilities.Telling;

/// <summary>A fit that can suit each site given its neighbours, and yet describe maps quite unlike the data.</summary>
internal interface IMayRunAway
{
    /// <summary>Whether the fit found so. One of its warnings then gives the figures.</summary>
    bool RunsAway { get; }
}
