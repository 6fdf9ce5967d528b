using CsvHelper;

namespace AutoModels.Data.Reading.Workbooks;

/// <summary>Lays a sheet's cells out as lines of text, at a cost that follows their number.</summary>
internal sealed class SheetText
{
    // A few cells beyond this many empty columns or rows are where Ctrl and an arrow key landed.
    private const int ColumnGap = 200,
        RowGap = 2000,
        MostStrays = 10;

    private readonly List<SheetCell> cells;
    private readonly string name;
    private readonly List<string> warnings;

    /// <param name="name">"sheet 'Plots' of survey.xlsx".</param>
    public SheetText(SheetCells sheet, string name, List<string> warnings)
    {
        cells = sheet.Filled;
        this.name = name;
        this.warnings = warnings;
        LeaveOutStrays(cell => cell.At.Column, ColumnGap);
        LeaveOutStrays(cell => cell.At.Row, RowGap);
        FillMerged(sheet.Merged);
        if (sheet.Uncalculated.Count > 0)
        {
            warnings.Add(
                $"The formulas in {Addresses(sheet.Uncalculated)} of {name} have no saved value, and were read as "
                    + "missing. Open the workbook in a spreadsheet and save it, which calculates them."
            );
        }
    }

    public ReadOnlyMemory<byte> Write(DataLayout layout, Work work)
    {
        // In a map every row and column has a place. A table needs no empty row, and no long run of empty columns.
        bool isMap = layout == DataLayout.Matrix;
        Dictionary<int, int> fields = [];
        int width = 0,
            previous = -1;
        foreach (int column in Used(cell => cell.At.Column))
        {
            width += isMap || column - previous <= ColumnGap ? column - previous : 2;
            fields[column] = width - 1;
            previous = column;
        }

        int[] rows = Used(cell => cell.At.Row);
        CheckSize((long)width * (isMap ? rows.LastOrDefault() : rows.Length));
        ILookup<int, SheetCell> cellsOf = cells.ToLookup(cell => cell.At.Row);
        string?[] line = new string?[width];
        var text = new MemoryStream();
        using (var writer = CsvWriter.Create(text, new() { NewLine = "\n" }, leaveOpen: true))
        {
            for (int row = 0; row <= rows.LastOrDefault(-1); row++)
            {
                work.CheckCancelled();
                if (!isMap && !cellsOf.Contains(row))
                {
                    writer.Flush();
                    text.WriteByte((byte)'\n');
                    continue;
                }

                Array.Clear(line);
                foreach (SheetCell cell in cellsOf[row])
                {
                    line[fields[cell.At.Column]] ??= cell.Text;
                }

                Array.ForEach(line, field => writer.WriteField(field ?? ""));
                writer.EndRecord();
            }
        }

        return text.GetBuffer().AsMemory(0, (int)text.Length);
    }

    private static string Addresses(IEnumerable<CellAddress> addresses) =>
        Phrase.List(addresses.Select(at => at.ToString()), 4);

    private int[] Used(Func<SheetCell, int> place) => [.. cells.Select(place).Distinct().Order()];

    private void LeaveOutStrays(Func<SheetCell, int> place, int gap)
    {
        int[] used = Used(place);
        int[] edges = [.. used.Skip(1).Where((next, before) => next - used[before] > gap)];
        foreach (int edge in edges.TakeLast(MostStrays))
        {
            List<SheetCell> beyond = cells.FindAll(cell => place(cell) >= edge);
            if (beyond.Count <= MostStrays && 2 * beyond.Count < cells.Count)
            {
                warnings.Add(
                    $"Far from the rest of {name}, something is in {Addresses(beyond.Select(cell => cell.At))}. "
                        + "It was left out. Delete it, or move it into the table."
                );
                cells.RemoveAll(cell => place(cell) >= edge);
                return;
            }
        }
    }

    // Above the first number, merged cells are titles and headers.
    private void FillMerged(List<(CellAddress First, CellAddress Last)> merged)
    {
        if (merged.Count == 0 || cells.Count == 0)
        {
            return;
        }

        int firstData = cells.Where(cell => cell.IsNumber).Select(cell => cell.At.Row).DefaultIfEmpty(1).Min();
        int lastRow = cells.Max(cell => cell.At.Row);
        int lastColumn = cells.Max(cell => cell.At.Column);
        ILookup<CellAddress, CellAddress> lastOf = merged.ToLookup(range => range.First, range => range.Last);
        List<SheetCell> corners = cells.FindAll(cell => cell.At.Row >= firstData && lastOf.Contains(cell.At));
        foreach (SheetCell corner in corners)
        {
            CellAddress last = lastOf[corner.At].First();
            int height = Math.Min(last.Row, lastRow) - corner.At.Row + 1;
            int width = Math.Min(last.Column, lastColumn) - corner.At.Column + 1;
            CheckSize(cells.Count + ((long)height * width));
            for (int at = 1; at < height * width; at++)
            {
                cells.Add(corner with { At = new(corner.At.Row + (at / width), corner.At.Column + (at % width)) });
            }
        }

        if (corners.Count > 0)
        {
            warnings.Add(
                $"The merged cells at {Addresses(corners.Select(cell => cell.At))} of {name} each gave their value to "
                    + "every row and column that they span. If that counts something twice, unmerge them."
            );
        }
    }

    private void CheckSize(long cellCount)
    {
        if (cellCount > Limits.Cells)
        {
            throw Errors.OverLimit(
                "TooManyCells",
                $"The cells of {name} span more than the limit of {Phrase.Count(Limits.Cells, "cell")}. "
                    + "Copy the table to a new sheet."
            );
        }
    }
}
