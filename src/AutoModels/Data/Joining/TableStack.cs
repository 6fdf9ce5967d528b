using AutoModels.Data.Columns;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Joining;

/// <summary>Puts the sites that found no partner below those of the first table.</summary>
internal static class TableStack
{
    public static SpatialData WithSitesOf(SpatialData table, SpatialData other, int[] rows)
    {
        int[] none = Array.ConvertAll(rows, _ => -1);
        Column Added(Column column)
        {
            string? source =
                column.Name == table.XColumn ? other.XColumn
                : column.Name == table.YColumn ? other.YColumn
                : column.Name == table.IdColumn ? other.IdColumn
                : null;
            return (source is null ? other.FindColumn(column.Name) : other.Column(source)) is { } theirs
                ? theirs.Take(rows)
                : column.Take(none);
        }

        Shape?[]? added = other.Metadata.Take(rows).Shapes;
        TableMetadata metadata = table.Metadata.ForOtherSites() with
        {
            Shapes = table.Metadata.Shapes is { } shapes ? [.. shapes, .. added ?? new Shape?[rows.Length]] : null,
        };
        return new(metadata, [.. table.Columns.Select(column => Stack(column, Added(column)))]);
    }

    private static Column Stack(Column top, Column bottom)
    {
        if (top.Kind != ColumnKind.Text && bottom.Kind != ColumnKind.Text)
        {
            return top with { Numbers = [.. top.Numbers, .. bottom.Numbers] };
        }

        // Numbers with a stray word below them are still no factor.
        int? strayBelow = bottom.StrayRow >= 0 ? top.Length + bottom.StrayRow : bottom.StrayRow;
        return top with
        {
            Kind = ColumnKind.Text,
            Numbers = [],
            Texts =
            [
                .. Enumerable.Range(0, top.Length).Select(top.Label),
                .. Enumerable.Range(0, bottom.Length).Select(bottom.Label),
            ],
            StrayRow = top.Kind == ColumnKind.Text ? top.StrayRow : strayBelow,
        };
    }
}
