using AutoModels.Data.Columns;

namespace AutoModels.Data.Tables;

/// <summary>What typing a table prints: what it knows, and its first rows.</summary>
internal static class TableSummary
{
    private const int RowsShown = 5;
    private const int ColumnsNamed = 40;
    private const int WidestText = 30;

    public static string Of(SpatialData table) =>
        new Summary($"Table: {table}")
            .Add(Detail.Optional("Label", table.Label))
            .Add(new Detail("Columns", Phrase.List(table.ColumnNames, ColumnsNamed)))
            .Add(new Detail("Coordinates", Coordinates(table)))
            .Add(Detail.Optional("System", table.Metadata.Crs?.Title))
            .Add(Detail.Optional("Unit", table.Metadata.Unit?.Name))
            .Add(Detail.Optional("Shapes", table.HasShapes ? "polygons" : null))
            .Add(Detail.Optional("Id", table.IdColumn))
            .Add(new Detail("Lattice", Cells(table)))
            .Add(FirstRows(table))
            .Add(
                new Detail(
                    "Its rows",
                    "A table is one object. Pipe it to Get-SpatialSite for rows that Where-Object and Export-Csv "
                        + "can take, or to Select-SpatialData for a smaller table."
                )
            )
            .ToString();

    /// <summary>A cell in a few characters. Coordinates get more digits, since they often share their first.</summary>
    public static string Cell(object? value, bool isCoordinate)
    {
        if (value is double number)
        {
            return double.IsInteger(number) ? Phrase.Exact(number) : Phrase.Number(number, isCoordinate ? 9 : 5);
        }

        string text = string.Concat(
            (value?.ToString() ?? "NA").Select(letter => char.IsControl(letter) ? ' ' : letter)
        );
        return text.Length > WidestText ? text[..(WidestText - 1)] + "…" : text;
    }

    private static string Coordinates(SpatialData table) =>
        table.XColumn is null
            ? "none"
            : $"{table.XColumn}, {table.YColumn}{(table.IsGeographic ? " (longitude and latitude)" : "")}";

    private static string Cells(SpatialData table) =>
        table is { XSpacing: double across, YSpacing: double up }
            ? $"cells of {Phrase.Number(across, 6)} by {Phrase.Number(up, 6)}"
            : "no";

    private static TextTable FirstRows(SpatialData table)
    {
        int rowCount = Math.Min(RowsShown, table.SiteCount);
        List<string[]> shown = [];
        int room = Summary.Width + 2;
        foreach (Column column in table.Columns)
        {
            bool isCoordinate = column.Name == table.XColumn || column.Name == table.YColumn;
            IEnumerable<object?> values = Enumerable.Range(0, rowCount).Select(column.Cell).Prepend(column.Name);
            string[] cells = [.. values.Select(value => Cell(value, isCoordinate))];
            room -= cells.Max(cell => cell.Length) + 2;
            if (room < 0)
            {
                break;
            }

            shown.Add(cells);
        }

        string[] Line(int line) => [.. shown.Select(cells => cells[line])];
        return new(Line(0), Enumerable.Range(1, rowCount).Select(Line), leftColumns: 0);
    }
}
