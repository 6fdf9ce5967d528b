namespace AutoModels.Data.Reading;

/// <summary>What the user said about a table. Whatever is null is detected.</summary>
internal sealed record ReadOptions
{
    public string? X { get; init; }

    public string? Y { get; init; }

    public string? Id { get; init; }
}
