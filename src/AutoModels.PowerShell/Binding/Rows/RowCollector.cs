using System.Collections;
using AutoModels.Data;
using AutoModels.Data.Reading;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Reading.Gis;
using AutoModels.Data.Tables;
using AutoModels.Fitting;

namespace AutoModels.PowerShell.Binding.Rows;

/// <summary>Gathers rows into columns. A property that a row lacks is missing there.</summary>
internal sealed class RowCollector
{
    public static readonly string[] RemotingProperties =
    [
        "PSComputerName",
        "RunspaceId",
        "PSShowComputerName",
        "PSSourceJobInstanceId",
    ];
    private readonly OrderedDictionary<string, List<object?>> columns = new(StringComparer.OrdinalIgnoreCase);
    private readonly RowHistory history = new();
    private ColumnRoles? inherited;
    private bool wereSelected;

    public int Count { get; private set; }

    /// <param name="origin">Where the row came from, for the error if it is not one.</param>
    public void Add(object? item, string origin)
    {
        if (item is null || !PipelineItem.IsRow(item))
        {
            object? given = PipelineItem.Unwrap(item);
            string kind = given switch
            {
                null => "$null",
                SpatialFit => "a fit",
                _ => $"an object of type {given.GetType().Name}",
            };
            string advice =
                given is SpatialFit
                    ? "Pipe it through Get-ModelPrediction first, or use its Data."
                    : "Use Import-SpatialData, or rows from Import-Csv or Get-SpatialSite.";
            throw Errors.BadArgument(
                "UnexpectedInput",
                $"{origin} gave {kind}, where a table or its rows were expected. {advice}"
            );
        }

        var row = PSObject.AsPSObject(item);
        if (Count == 0)
        {
            (inherited, wereSelected) = (
                SiteRows.RolesOf(row),
                row.TypeNames[0].StartsWith("Selected.", StringComparison.Ordinal)
            );
        }

        if (inherited is not null)
        {
            history.Add(row);
        }

        IEnumerable<(string Name, object? Value)> cells = row.BaseObject is IDictionary entries
            ? entries.Keys.Cast<object>().Select(key => (key.ToString()!, entries[key]))
            : row
                .Properties.Where(property => property.IsGettable && !RemotingProperties.Contains(property.Name))
                .Select(property => (property.Name, (object?)property.Value));
        foreach ((string name, object? value) in cells)
        {
            if (!columns.TryGetValue(name, out List<object?>? column))
            {
                CheckSize(columns.Count + 1);
                columns[name] = column = [.. new object?[Count]];
            }

            // A site's text has been read once, and must not be taken for an escape or a missing value now.
            object? cell = value is DBNull ? null : PipelineItem.Unwrap(value);
            column.Add(inherited is not null && cell is string text ? CellText.Escape(text) : cell);
        }

        Count++;
        CheckSize(columns.Count);
        foreach (List<object?> column in columns.Values.Where(column => column.Count < Count))
        {
            column.Add(null);
        }
    }

    public SpatialData ToTable(ReadOptions options, Work work)
    {
        // Import-Csv calls the columns that have no name H1, H2 and so on.
        List<(string Name, IReadOnlyList<object?> Cells)> named =
        [
            .. columns.Select(column => (column.Key, (IReadOnlyList<object?>)column.Value)),
        ];
        named.RemoveAll(column =>
            column.Name is ['H', >= '1' and <= '9', ..] && column.Cells.All(cell => cell is null or "")
        );
        if (named is [("H1", var rowNames), ..] && !columns.ContainsKey("H2") && inherited is null)
        {
            named[0] = (ColumnTyping.RowName, rowNames);
        }

        int[] filled =
        [
            .. Enumerable
                .Range(0, Count)
                .Where(row => inherited is not null || named.Exists(column => column.Cells[row] is not (null or ""))),
        ];
        if (filled.Length < Count)
        {
            named = named.ConvertAll(column =>
                (column.Name, (IReadOnlyList<object?>)Array.ConvertAll(filled, row => column.Cells[row]))
            );
        }

        SpatialData Read(ReadOptions chosen) => TableReader.FromCells("the piped rows", named, chosen, work);
        SpatialData table = inherited is null
            ? WktColumn.Read(Read, options, work)
            : history.Restore(Read(options.Inheriting(inherited, columns.ContainsKey)), inherited);
        table = StatedPlace.Restate(table, options);
        return
            !wereSelected || inherited is not null || options.X is not null || ColumnRoles.UsualPairs(table).Count() < 2
            ? table
            : table.WithWarnings([
                .. table.Warnings,
                "Rows from Select-Object forget which columns were the coordinates, and these have several pairs, "
                    + $"of which '{table.XColumn}' and '{table.YColumn}' come first. "
                    + "To choose, pipe the rows through ConvertTo-SpatialData -X -Y.",
            ]);
    }

    private void CheckSize(int columnCount)
    {
        if (columnCount > Limits.Columns || Count > Limits.Rows || (long)Count * columnCount > Limits.Cells)
        {
            throw Errors.OverLimit(
                "TooManyCells",
                $"The rows are over the limit of {Phrase.Count(Limits.Rows, "row")}, "
                    + $"{Phrase.Count(Limits.Columns, "column")} or {Phrase.Count(Limits.Cells, "cell")}."
            );
        }
    }
}
