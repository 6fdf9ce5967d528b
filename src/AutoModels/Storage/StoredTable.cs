using AutoModels.Data;
using AutoModels.Data.Tables;

namespace AutoModels.Storage;

/// <summary>A table as plain data.</summary>
internal sealed record StoredTable(
    TableMetadata Metadata,
    IReadOnlyList<Column> Columns,
    IReadOnlyList<string> Warnings,
    long? Seed
)
{
    public static StoredTable Of(SpatialData table) => new(table.Metadata, table.Columns, table.Warnings, table.Seed);

    public SpatialData Rebuild() =>
        Columns.All(column => column.Length == (Metadata.Lines?.Length ?? Columns[0].Length))
            ? new(Metadata, Columns, Warnings) { Seed = Seed }
            : throw new InvalidDataException("a table's columns differ in length");
}
