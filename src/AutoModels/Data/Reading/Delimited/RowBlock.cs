namespace AutoModels.Data.Reading.Delimited;

/// <summary>The lines that one thread reads, and what it met in them.</summary>
internal sealed record RowBlock(ReadOnlyMemory<byte> Bytes, int FirstLine, int FirstRow, int Capacity, bool HasQuotes)
{
    public int RowCount { get; set; }

    /// <summary>This and the other firsts are lines, or 0 for none.</summary>
    public int FirstComment { get; set; }

    public int FirstLongLine { get; set; }

    public int FirstHashedRow { get; set; }

    public int HashedRows { get; set; }

    /// <summary>A record whose quotes hold what look like whole rows.</summary>
    public int FirstSwallower { get; set; }
}
