using AutoModels.Data;
using AutoModels.Data.Columns;

namespace AutoModels.Neighbourhoods.Files;

/// <summary>
/// Files that number a table's rows in place of naming its sites: spdep's by default, nb2INLA's, and GeoDa's old ones.
/// </summary>
internal static class RowNumbers
{
    /// <summary>The column that such weights have until they meet a table.</summary>
    public const string Column = "position";

    /// <summary>The row from 0 that each label stands for, or null if the labels are not the numbers of rows.</summary>
    public static int[]? Of(IReadOnlyList<string> labels, int rowCount)
    {
        int[] numbers =
        [
            .. labels.Select(label =>
                int.TryParse(label, out int number) && label == Phrase.Exact(number) ? number : -1
            ),
        ];

        // PySAL counts from 0.
        int first = numbers.Contains(0) ? 0 : 1;
        return numbers.Length > 0 && Array.TrueForAll(numbers, number => number >= first && number - first < rowCount)
            ? Array.ConvertAll(numbers, number => number - first)
            : null;
    }

    /// <summary>A column of the table that holds the same numbers on other rows, and so gives another answer.</summary>
    public static Column? Rival(SpatialData data)
    {
        int[]? Numbers(Column column) =>
            Of([.. Enumerable.Range(0, data.SiteCount).Select(row => column.Label(row) ?? "")], data.SiteCount)
                is { } rows
            && rows.Distinct().Count() == rows.Length
                ? rows
                : null;
        Column[] numbering =
            data.IdColumn is { } id && Numbers(data.Column(id)) is not null
                ? [data.Column(id)]
                :
                [
                    .. data.Columns.Where(column =>
                        column.Name != data.XColumn && column.Name != data.YColumn && Numbers(column) is not null
                    ),
                ];
        bool InOrder(Column column) => Numbers(column)!.SequenceEqual(Enumerable.Range(0, data.SiteCount));
        return Array.Exists(numbering, InOrder) ? null : numbering.FirstOrDefault();
    }

    /// <summary>For weights that were read without their table, and are now matched to one by id.</summary>
    public static string[] OfMatchById(SpatialData sites, SpatialData data) =>
        sites is { IdColumn: not null, ColumnNames: [_, Column] } && Rival(data) is { } ids && ids.Name == data.IdColumn
            ?
            [
                $"The numbers in {sites.Name} were matched to the column '{ids.Name}' of {data.Name}, but they may be "
                    + "the positions of its rows, as spdep writes them. For that, give the table to "
                    + "Import-NeighbourhoodWeight -Data. For ids, give that cmdlet -Id.",
            ]
            : [];
}
