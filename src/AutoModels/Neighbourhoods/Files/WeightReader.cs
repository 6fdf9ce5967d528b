using AutoModels.Data.Reading;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Reading.Delimited;

namespace AutoModels.Neighbourhoods.Files;

/// <summary>Reads a file of weights in any of the formats.</summary>
internal static class WeightReader
{
    private static readonly string[] UsualHeadings =
    [
        "from",
        "to",
        "source",
        "target",
        "origin",
        "destination",
        "site",
        "id",
        "focal",
        "neighbour",
        "neighbor",
        "id1",
        "id2",
    ];

    /// <summary>The format that a file's extension gives, if it gives one.</summary>
    public static WeightFormat? FormatOf(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".GAL" => WeightFormat.Gal,
            ".GWT" => WeightFormat.Gwt,
            _ => null,
        };

    public static LinkList Read(string path, WeightFormat? format, ReadOptions options, Work work)
    {
        var file = SourceFile.Load(path, options, work);
        format ??= FormatOf(path) ?? (GeoDaReader.IsGraph(file, work) ? WeightFormat.Gal : null);
        if (format is WeightFormat.Gal or WeightFormat.Gwt)
        {
            return format == WeightFormat.Gal ? GeoDaReader.ReadGal(file, work) : GeoDaReader.ReadGwt(file, work);
        }

        var outline = TableOutline.Of(file, work);
        var text = new DelimitedText(file.Name, file.Text, outline.Delimiter);
        List<TextRecord> records =
        [
            .. text.Records(work, strictly: true)
                .Where(record =>
                    record.UsedWidth > 0
                    && !(
                        record.IsComment
                        && (record.Cells.Length != outline.Width || record.Cells[0] is "#" or ['#', ' ', ..])
                    )
                )
                .SkipWhile(record => record.UsedWidth == 1 && record.Line < outline.Header?.Line)
                .Select(record => record with { Cells = Array.ConvertAll(record.Cells, CellText.Clean) }),
        ];
        if (records.Count == 0)
        {
            throw Errors.BadData("NoRows", $"There are no sites in {file.Name}.");
        }

        int width = records.Max(record => record.UsedWidth);
        format ??= IsMatrix(records, width) ? WeightFormat.Matrix : WeightFormat.EdgeList;
        work.Note(
            $"{file.Name} is read as {(format == WeightFormat.Matrix ? "a matrix" : "an edge list")}, "
                + $"separated by {text.DelimiterName}."
        );
        return format == WeightFormat.Matrix
            ? ReadMatrix(file, records, width, work)
            : ReadEdges(file, records, width, work);
    }

    // A matrix is square but for its labels. A table of up to four columns is one only if the labels agree.
    private static bool IsMatrix(List<TextRecord> records, int width) =>
        width > 4
            ? records.Count <= width + 1
            : (width == 4 && records[0].Cells[0] != "" && records.Count is 4 or 5)
                || (
                    width == records.Count
                    && width > 2
                    && !NumberText.IsNumber(records[0].Cells[0])
                    && records[0]
                        .Cells.TakeLast(width - 1)
                        .Order()
                        .SequenceEqual(records.Skip(1).Select(record => record.Cells[0]).Order())
                );

    private static bool IsHeading(string cell) => NumberText.Read(cell, out _) == CellForm.Word;

    private static double Weight(SourceFile file, TextRecord record, int field) =>
        NumberText.Decimal(record.Cells[field])
        ?? throw LinkList.Invalid(file, record.Line, $"has '{record.Cells[field]}' where a weight should be");

    private static LinkList ReadEdges(SourceFile file, List<TextRecord> records, int width, Work work)
    {
        // R's row names come first, under no heading.
        int left = records[0].Cells[0] == "" ? 1 : 0;
        string[] first = records[0].Cells[left..];
        bool hasHeader =
            left > 0
            || first.Take(2).All(cell => UsualHeadings.Contains(cell, StringComparer.OrdinalIgnoreCase))
            || (first.Length > 2 && IsHeading(first[2]))
            || (first.Take(2).All(IsHeading) && records.Skip(1).All(record => NumberText.IsNumber(record.Cells[0])));
        int[] fields = hasHeader ? EdgeFields(first) : [0, 1, 2];
        var list = new LinkList(file, work)
        {
            MayHoldDistances =
                hasHeader
                && first.ElementAtOrDefault(fields[2])?.StartsWith("dist", StringComparison.OrdinalIgnoreCase) == true,
        };
        foreach (TextRecord record in records.Skip(hasHeader ? 1 : 0))
        {
            string Cell(int role) => left + fields[role] < record.Cells.Length ? record.Cells[left + fields[role]] : "";
            if (record.UsedWidth > left + 3 || record.Cells.Length < left + 2)
            {
                throw LinkList.Invalid(file, record.Line, "should have two ids and perhaps a weight");
            }

            if (Cell(1) == "")
            {
                list.Site(Cell(0), record.Line);
                continue;
            }

            double weight =
                width - left < 3 ? 1
                : Cell(2) != "" ? Weight(file, record, left + fields[2])
                : throw LinkList.Invalid(file, record.Line, "lacks a weight");
            list.Add(Cell(0), Cell(1), weight, record.Line);
        }

        return list;
    }

    // Columns that are headed from, to and weight may come in any order.
    private static int[] EdgeFields(string[] header)
    {
        int Find(params string[] names) =>
            Array.FindIndex(header, cell => names.Contains(cell, StringComparer.OrdinalIgnoreCase));
        return
            (Find("from", "source", "origin"), Find("to", "target", "destination"))
                is (>= 0 and < 3 and int from, >= 0 and < 3 and int to)
            ? [from, to, 3 - from - to]
            : [0, 1, 2];
    }

    private static LinkList ReadMatrix(SourceFile file, List<TextRecord> records, int width, Work work)
    {
        int count = records.Count - 1,
            left = width - count;
        if (count == 0 || left is not (0 or 1) || records[0].UsedWidth < count)
        {
            throw LinkList.Invalid(
                file,
                records[0].Line,
                $"starts a table of {Phrase.Count(records.Count, "row")} and {Phrase.Count(width, "column")}. "
                    + "A matrix needs a header of ids, and one row for each"
            );
        }

        string[] columnIds = records[0].Cells[(records[0].UsedWidth - count)..records[0].UsedWidth];
        string[] rowIds = left == 0 ? columnIds : [.. records.Skip(1).Select(record => record.Cells[0])];
        if (columnIds.Distinct().Count() < count || rowIds.Distinct().Count() < count)
        {
            throw LinkList.Invalid(
                file,
                records[0].Line,
                "starts a matrix whose labels repeat. "
                    + "Its rows and columns need the sites' ids, because sites are never matched by position"
            );
        }

        // R names the columns X37001 or V1 when the ids are numbers or absent.
        columnIds =
            columnIds.Index().All(column => column.Item == "X" + rowIds[column.Index])
            || columnIds.Index().All(column => column.Item == $"V{column.Index + 1}")
                ? rowIds
                : columnIds;
        var list = new LinkList(file, work) { NamesIslands = true };
        for (int row = 0; row < count; row++)
        {
            list.Site(rowIds[row], records[row + 1].Line);
        }

        if (Array.Find(columnIds, id => !list.Has(id)) is { } unknown)
        {
            throw LinkList.Invalid(
                file,
                records[0].Line,
                $"has a column for '{unknown}', which has no row. "
                    + "Rows and columns need the same ids, because sites are never matched by position"
            );
        }

        foreach ((int row, TextRecord record) in records.Skip(1).Index())
        {
            for (int column = 0; column < count; column++)
            {
                string cell =
                    record.Cells.Length >= width
                        ? record.Cells[left + column]
                        : throw LinkList.Invalid(
                            file,
                            record.Line,
                            $"has {Phrase.Count(record.Cells.Length, "cell")} where {width} are expected"
                        );
                if (cell is not ("" or "0"))
                {
                    list.Add(rowIds[row], columnIds[column], Weight(file, record, left + column), record.Line);
                }
            }
        }

        return list;
    }
}
