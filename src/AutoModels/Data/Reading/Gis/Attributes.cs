using AutoModels.Data.Columns;
using AutoModels.Data.Reading.Cells;

namespace AutoModels.Data.Reading.Gis;

/// <summary>The fields of a file's features, gathered row by row. Unlike a CSV's cells, they come with types.</summary>
internal sealed class Attributes(string path)
{
    private readonly OrderedDictionary<string, List<object?>> fields = [];

    public int RowCount { get; private set; }

    /// <summary>Sets a cell of the current row to a number, a Boolean, text or null.</summary>
    public void Set(string field, object? value)
    {
        if (!fields.TryGetValue(field, out List<object?>? cells))
        {
            CheckSize(fields.Count + 1);
            fields[field] = cells = [.. new object?[RowCount]];
        }

        if (cells.Count == RowCount)
        {
            cells.Add(value);
        }
    }

    public void EndRow()
    {
        RowCount++;
        CheckSize(fields.Count);
        foreach (List<object?> cells in fields.Values.Where(cells => cells.Count < RowCount))
        {
            cells.Add(null);
        }
    }

    /// <summary>The fields as a table that has no coordinates yet, and perhaps no columns.</summary>
    public SpatialData ToTable(ReadOptions options, Work work)
    {
        if (RowCount == 0)
        {
            throw Errors.BadData("NoRows", $"There are no features in {Path.GetFileName(path)}.");
        }

        if (fields.Count == 0 && options.Id is null)
        {
            return new(path, [], new());
        }

        HashSet<string> taken = [];
        List<string> textColumns = [.. options.TextColumns];
        List<(string Name, IReadOnlyList<object?> Cells)> columns = [];
        foreach ((string field, List<object?> cells) in fields)
        {
            work.CheckCancelled();
            string name = Column.FreeName(CellText.Clean(field) is not "" and var clean ? clean : "field", taken);
            if (IsText(cells))
            {
                textColumns.Add(name);
                columns.Add((name, cells.ConvertAll(cell => cell is string text ? CellText.Escape(text) : cell)));
            }
            else
            {
                columns.Add((name, cells));
            }
        }

        return TableReader.FromCells(
            path,
            columns,
            options with
            {
                Geographic = false,
                TextColumns = textColumns,
            },
            work
        );
    }

    // Text stays text, unless it is plainly measurements that a conversion from CSV left untyped. An NA or a "<0.5"
    // among them is then treated as in a CSV, and makes no factor of them.
    private static bool IsText(List<object?> cells)
    {
        bool hasText = false;
        bool hasMeasurement = false;
        int numbersOverWords = 0;
        foreach (object? cell in cells)
        {
            if (cell is string text)
            {
                CellForm form = NumberText.Read(text, out _);
                bool isNumber = form is not (CellForm.Word or CellForm.Missing);
                hasText |= text != "";
                hasMeasurement |= isNumber && text.AsSpan().ContainsAny('.', '-');
                numbersOverWords +=
                    isNumber ? 1
                    : form == CellForm.Word ? -1
                    : 0;
            }
            else if (cell is double or long)
            {
                hasMeasurement = true;
                numbersOverWords++;
            }
        }

        return hasText && !(hasMeasurement && numbersOverWords > 0);
    }

    private void CheckSize(int fieldCount)
    {
        if (fieldCount > Limits.Columns || RowCount > Limits.Rows || (long)RowCount * fieldCount > Limits.Cells)
        {
            throw Errors.OverLimit(
                "TooManyCells",
                $"{Path.GetFileName(path)} is over the limit of {Phrase.Count(Limits.Rows, "row")}, "
                    + $"{Phrase.Count(Limits.Columns, "column")} or {Phrase.Count(Limits.Cells, "cell")}. Split it."
            );
        }
    }
}
