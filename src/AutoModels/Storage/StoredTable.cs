using AutoModels.Data;
using AutoModels.Data.Columns;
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

    public SpatialData Rebuild()
    {
        if (Metadata.Shapes?.Any(shape => shape is { IsWellFormed: false }) == true)
        {
            throw new InvalidDataException("a shape's rings do not fit its points");
        }

        int?[] lengths =
        [
            Metadata.Lines?.Length,
            Metadata.Shapes?.Length,
            .. Columns.Select(column => (int?)column.Length),
        ];
        return lengths.OfType<int>().Distinct().Count() <= 1
            ? new(Metadata, Columns, Warnings) { Seed = Seed }
            : throw new InvalidDataException("a table's columns differ in length");
    }
}
