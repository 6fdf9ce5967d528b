using CsvHelper;

namespace AutoModels.Data.Reading;

/// <summary>The one way by which files and piped rows become tables.</summary>
internal static class TableReader
{
    public static SpatialData Read(string path, ReadOptions options, Work work)
    {
        var dialect = new CsvReaderOptions { TrackLineNumbers = true, TrimWhitespace = true };
        using var reader = CsvReader.FromFile(path, dialect);
        string[] names = [.. reader.Headers];
        List<double>?[] numbers = Array.ConvertAll(names, name => IsId(name, options) ? null : new List<double>());
        List<int> lines = [];
        while (reader.Read())
        {
            work.CheckCancelled();
            lines.Add((int)reader.LineNumber);
            for (int field = 0; field < names.Length; field++)
            {
                if (reader.TryParse(field, out double value) && double.IsFinite(value))
                {
                    numbers[field]?.Add(value);
                }
                else
                {
                    numbers[field] = null;
                }
            }
        }

        Column Text(int field)
        {
            using var again = CsvReader.FromFile(path, dialect);
            List<object?> cells = [];
            while (again.Read())
            {
                cells.Add(again.GetString(field));
            }

            return ColumnTyping.Type(names[field], cells, IsId(names[field], options));
        }

        return Assemble(path, [.. names.Select((name, field) => numbers[field] is { } values ? Column.OfNumbers(name, [.. values]) : Text(field))], [.. lines], options);
    }

    /// <summary>A table from cells that are already in memory, column by column.</summary>
    public static SpatialData FromCells(string source, IReadOnlyList<(string Name, IReadOnlyList<object?> Cells)> columns, ReadOptions options, Work work)
    {
        var typed = new Column[columns.Count];
        work.For("Reading rows", typed.Length, i => typed[i] = ColumnTyping.Type(columns[i].Name, columns[i].Cells, IsId(columns[i].Name, options)));
        return Assemble(source, typed, null, options);
    }

    private static bool IsId(string name, ReadOptions options) => string.Equals(name, options.Id, StringComparison.OrdinalIgnoreCase);

    private static SpatialData Assemble(string source, Column[] columns, int[]? lines, ReadOptions options)
    {
        var table = new SpatialData(source, columns, new(), lines);
        return table.SiteCount > 0
            ? table.WithRoles(ColumnRoles.Find(table, options.X, options.Y, options.Id))
            : throw Errors.BadData("NoRows", $"There are no rows in {table.Name}. A table needs a header and at least one row.");
    }
}
