using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Reading.Cells;
using AutoModels.Density.Reading.Captures;
using AutoModels.Density.Reading.Files;

namespace AutoModels.Density.Reading.Traps;

/// <summary>
/// Captures that give coordinates and no trap, as secr's XY format does. Each goes to the trap there.
/// </summary>
internal sealed record CapturePlaces(Column X, Column Y)
{
    /// <summary>The captures' coordinates, or null if they name their traps.</summary>
    public static CapturePlaces? Of(FieldTable captures, SpatialData[] traps, List<string> warnings, Work work)
    {
        SpatialData table = captures.Table;
        if (FieldColumns.Find(table, FieldColumns.Trap) is null)
        {
            return table.FindColumn(traps[0].XColumn ?? "") is { } x
                && table.FindColumn(traps[0].YColumn ?? "") is { } y
                    ? new(x, y)
                : table is { XColumn: { } across, YColumn: { } up } ? new(table.Column(across), table.Column(up))
                : null;
        }

        bool commentNamesTraps =
            captures.Commented is [_, _, _, var fourth, ..]
            && FieldColumns.Trap.Contains(fourth, StringComparer.OrdinalIgnoreCase);
        if (
            !captures.ByPosition
            || commentNamesTraps
            || table.Columns is not [_, _, _, _, { Kind: ColumnKind.Number }, ..]
        )
        {
            return null;
        }

        // With nothing to say which form a file has, a trap's name and a trait seldom spell a trap's coordinates.
        var places = new CapturePlaces(table.Columns[3], table.Columns[4]);
        var finders = Array.ConvertAll(traps, layout => TrapPlaces.RowsAt(layout, work));
        int atTraps = Enumerable
            .Range(0, table.SiteCount)
            .Count(row => Array.Exists(finders, rowsAt => rowsAt(Value(places.X, row), Value(places.Y, row)).Any()));
        if (2 * atTraps <= table.SiteCount)
        {
            return null;
        }

        HashSet<string> names = [.. traps.SelectMany(layout => layout.Keys([layout.ColumnNames[0]]))];
        if (table.Keys([places.X.Name]).All(names.Contains))
        {
            warnings.Add(
                $"Columns 4 and 5 of {table.Name} were taken for coordinates, but column 4 could also name traps. "
                    + "To say which, start the file with '# Session ID Occasion X Y' or with a header."
            );
        }

        return places;
    }

    /// <summary>The name of the trap at each capture.</summary>
    public Column Traps(CaptureRecords records, TrapSheet[] sheets, Work work)
    {
        string?[] names = new string?[X.Length];
        ILookup<string?, int> rowsOf = records.RowsBySession();
        foreach (TrapSheet sheet in sheets)
        {
            var rowsAt = TrapPlaces.RowsAt(sheet.Places!, work);
            foreach (int row in rowsOf[sheet.Session].Where(row => !records.IsPlaceholder(row)))
            {
                string[] there = [.. rowsAt(Value(X, row), Value(Y, row)).Select(trap => sheet.Traps.Names[trap])];
                names[row] = there is [var only]
                    ? only
                    : throw Errors.BadData(
                        "UnknownTrap",
                        $"The capture on {records.Table.Where(row)} is at ({X.Label(row)}, {Y.Label(row)}), where "
                            + $"{sheet.Source} has {(there is [] ? "no trap" : $"the traps {Phrase.Quoted(there)}")}. "
                            + "Correct its coordinates, or name each capture's trap in a column 'trap'."
                    );
            }
        }

        return Column.OfTexts("trap", names);
    }

    private static double Value(Column column, int row) =>
        column.Kind == ColumnKind.Text
            ? NumberText.Decimal(column.Texts[row] ?? "") ?? double.NaN
            : column.Numbers[row];
}
