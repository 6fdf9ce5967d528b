using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Reading.Gis;

/// <summary>The fields of a file's features, gathered row by row. Unlike a CSV's cells, they come with types.</summary>
internal sealed class Attributes(string path)
{
    private readonly OrderedDictionary<string, List<object?>> fields = [];

    public int RowCount { get; private set; }

    /// <summary>The layer that the user chose, or the only one.</summary>
    public static string ChooseLayer(IReadOnlyList<string> layers, string? chosen, string file) =>
        chosen is not null
            ? layers.FirstOrDefault(layer => layer.Equals(chosen, StringComparison.OrdinalIgnoreCase))
                ?? throw Errors.NotFound(
                    "UnknownLayer",
                    $"There is no layer '{chosen}' in {file}, which has {Phrase.Quoted(layers, 30)}. "
                        + "Give -Layer one of them."
                )
        : layers is [var only] ? only
        : throw Errors.BadArgument(
            "SeveralLayers",
            $"{file} has the layers {Phrase.Quoted(layers, 30)}. Choose one with Import-SpatialData -Layer."
        );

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

        ReadOptions typed = options with
        {
            Geographic = false,
            TextColumns =
            [
                .. options.TextColumns,
                .. fields.Where(field => IsText(field.Value)).Select(field => field.Key),
            ],
        };
        HashSet<string> taken = [];
        (string, IReadOnlyList<object?>) Cells(KeyValuePair<string, List<object?>> field) =>
            (
                Column.FreeName(CellText.Clean(field.Key) is not "" and var name ? name : "field", taken),
                field.Value.ConvertAll(cell => cell is string text ? CellText.Escape(text) : cell)
            );
        return TableReader.FromCells(path, [.. fields.Select(Cells)], typed, work);
    }

    // Text stays text, unless it is plainly measurements that a conversion from CSV left untyped.
    private static bool IsText(List<object?> cells)
    {
        string[] texts = [.. cells.OfType<string>().Where(text => text != "")];
        bool areMeasurements =
            Array.TrueForAll(texts, text => NumberText.Decimal(text) is not null)
            && Array.Exists(texts, text => text.AsSpan().ContainsAny('.', '-'));
        return texts.Length > 0 && !areMeasurements;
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
