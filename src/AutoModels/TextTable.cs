namespace AutoModels;

/// <summary>Cells aligned in columns for a terminal. A column with no cells is left out.</summary>
/// <param name="leftColumns">How many leading columns are names, and so aligned to the left.</param>
internal sealed class TextTable(string[] header, IEnumerable<string[]> cells, int leftColumns = 1)
{
    private readonly string[][] rows = [.. cells];

    public bool IsEmpty => rows.Length == 0;

    public IEnumerable<string> Lines()
    {
        int[] used = [.. Enumerable.Range(0, header.Length).Where(column => rows.Any(row => row[column] != ""))];
        int[] widths =
        [
            .. header.Select((title, column) => rows.Select(row => row[column].Length).Append(title.Length).Max()),
        ];
        int gap = used.Sum(column => widths[column] + 2) - 2 <= Summary.Width ? 2 : 1;
        widths[0] = Math.Clamp(
            Summary.Width - used.Skip(1).Sum(column => widths[column] + gap),
            header[0].Length,
            widths[0]
        );
        foreach (string[] row in rows.Prepend(header))
        {
            // A name too long for its column takes a line of its own.
            bool spills = row[0].Length > widths[0];
            if (spills)
            {
                yield return row[0];
            }

            string Cell(int column) =>
                column < leftColumns
                    ? (spills && column == 0 ? "" : row[column]).PadRight(widths[column])
                    : row[column].PadLeft(widths[column]);
            yield return string.Join(new string(' ', gap), used.Select(Cell)).TrimEnd();
        }
    }
}
