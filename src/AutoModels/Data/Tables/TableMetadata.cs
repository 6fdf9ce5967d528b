namespace AutoModels.Data.Tables;

/// <summary>
/// All that a table knows beside its columns. Every copy of a table carries it whole, and so do its rows in a pipeline
/// and its saved form. Whatever it holds for each row is cut down in <see cref="Take"/>.
/// </summary>
/// <param name="Source">The file that the table came from, or a few words for one that was made.</param>
internal sealed record TableMetadata(string Source, ColumnRoles Roles)
{
    /// <summary>Each row's line in the source file, or null when there was no file.</summary>
    public int[]? Lines { get; init; }

    /// <summary>What the table is about, among others of a batch: a species, say.</summary>
    public string? Label { get; init; }

    /// <summary>The metadata of the given rows.</summary>
    public TableMetadata Take(int[] rows) =>
        this with
        {
            Lines = Lines is null ? null : Array.ConvertAll(rows, row => Lines[row]),
        };

    /// <summary>The metadata of other sites in the same setting, which has nothing for each row.</summary>
    public TableMetadata ForOtherSites() => this with { Lines = null };
}
