using AutoModels.Data.Reading;

namespace AutoModels.Density.Reading;

/// <summary>What the user said about a study's files.</summary>
internal sealed record CaptureReadOptions(ReadOptions Options)
{
    /// <summary>Null takes Count, with a warning if the records look like another kind.</summary>
    public Detector? Detector { get; init; }

    /// <summary>None, one for all sessions, or one for each.</summary>
    public int[] OccasionCounts { get; init; } = [];

    public double? OccasionDays { get; init; }

    public string[] Species { get; init; } = [];
}
