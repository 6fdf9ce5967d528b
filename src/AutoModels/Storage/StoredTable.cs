using AutoModels.Data;

namespace AutoModels.Storage;

/// <summary>A table as plain data.</summary>
internal sealed record StoredTable(string Source, ColumnRoles Roles, IReadOnlyList<Column> Columns, int[]? Lines, IReadOnlyList<string> Warnings, long? Seed)
{
    public static StoredTable Of(SpatialData table) => new(table.Source, table.Roles, table.Columns, table.Lines, table.Warnings, table.Seed);

    public SpatialData Rebuild() => Columns.All(column => column.Length == (Lines?.Length ?? Columns[0].Length))
        ? new(Source, Columns, Roles, Lines, Warnings) { Seed = Seed }
        : throw new InvalidDataException("a table's columns differ in length");
}
