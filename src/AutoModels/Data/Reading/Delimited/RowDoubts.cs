namespace AutoModels.Data.Reading.Delimited;

/// <summary>Warnings for lines that were read as rows, but perhaps not as they were meant.</summary>
internal static class RowDoubts
{
    public static IEnumerable<string> Of(List<RowBlock> blocks, string name, int rowCount)
    {
        if (
            blocks.Find(block => block.FirstHashedRow > 0) is { } hashed
            && 2 * blocks.Sum(block => block.HashedRows) < rowCount
        )
        {
            yield return $"Line {hashed.FirstHashedRow} of {name} starts with #, "
                + "but is a full row and was read as one. "
                + "To make it a comment, put a space after the #. To keep it, put quotes round its first cell.";
        }

        if (blocks.Find(block => block.FirstSwallower > 0) is { } swallowing)
        {
            yield return $"A quote on line {swallowing.FirstSwallower} of {name} "
                + "is closed on a later line, and what lies "
                + "between looks like rows but was read as one cell. If the quote is part of the text, double it "
                + "and put quotes round its cell.";
        }

        if (blocks.Find(block => block.FirstLongLine > 0) is { } uneven)
        {
            yield return $"Line {uneven.FirstLongLine} of {name} has more cells than the other rows. "
                + "The last is empty, and was left out. "
                + "Check that no value there was split by the delimiter.";
        }
    }
}
