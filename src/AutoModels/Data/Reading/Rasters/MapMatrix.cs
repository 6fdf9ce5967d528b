using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Reading.Delimited;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Reading.Rasters;

/// <summary>Reads a file that is the map itself, with the top row to the north, and with or without labels.</summary>
internal static class MapMatrix
{
    public static SpatialData Read(SourceFile file, ReadOptions options, Work work)
    {
        var outline = TableOutline.Of(file, work);
        var text = new DelimitedText(file.Name, file.Text, outline.Delimiter);
        if (text.Bytes.Span.Count((byte)text.Separator) > Limits.Rows)
        {
            throw Errors.OverLimit(
                "TooManyRows",
                $"{file.Name} is over the limit of {Phrase.Count(Limits.Rows, "site")}. Crop it, or use coarser cells."
            );
        }

        List<TextRecord> rows = WithoutMargins(MapRows(text, outline.Width, work), file);
        (bool hasColumnLabels, bool hasRowLabels) = Labels(rows);
        int left = hasRowLabels ? 1 : 0,
            width = rows[0].Cells.Length - left;
        string[]? columnLabels = hasColumnLabels ? rows[0].Cells[left..] : null;
        rows.RemoveRange(0, hasColumnLabels ? 1 : 0);
        work.Note(
            $"Cells are separated by {text.DelimiterName}. The columns have {(hasColumnLabels ? "" : "no ")}labels, "
                + $"and the rows have {(hasRowLabels ? "" : "no ")}labels."
        );

        ColumnCells cells = RasterCells.Allocate(file, width, rows.Count, options);
        string[] texts = [.. rows.SelectMany(row => row.Cells.Skip(left))];
        for (int cell = 0; cell < texts.Length; cell++)
        {
            cells.Set(cell, NumberText.Read(texts[cell], out double value), value);
        }

        if (
            !hasColumnLabels
            && !hasRowLabels
            && rows is [{ Cells: ["", _, _, ..] top }, _, _, ..]
            && Rises(top[1..])
            && Rises([.. rows.Skip(1).Select(row => row.Cells[0])], eitherWay: true)
        )
        {
            file.Warnings.Add(
                $"The first row and column of {file.Name} look like labels, but do not step evenly, "
                    + "so they were read as cells. "
                    + "If they are labels, correct or remove them."
            );
        }

        (double[] x, double[] y) = Centres(
            columnLabels,
            hasRowLabels ? [.. rows.Select(row => row.Cells[0])] : null,
            file
        )
            ?? (
                [.. Enumerable.Range(0, width).Select(step => (double)step)],
                [.. Enumerable.Range(1, rows.Count).Select(step => (double)(rows.Count - step))]
            );
        return new RasterCells(cells, x, y, [.. rows.Select(row => row.Line)]).ToTable(
            file,
            _ => cells.Texts = texts,
            options,
            work
        );
    }

    private static bool Rises(string[] cells, bool eitherWay = false)
    {
        double?[] steps =
        [
            .. cells.Zip(cells.Skip(1), (cell, next) => NumberText.Decimal(next) - NumberText.Decimal(cell)),
        ];
        return Array.TrueForAll(steps, step => step > 0) || (eitherWay && Array.TrueForAll(steps, step => step < 0));
    }

    private static bool IsName(string cell) =>
        NumberText.Read(cell, out _) == CellForm.Word && CellText.Presence(cell) is null;

    private static bool AreNames(string[] cells) =>
        cells.Length > 0 && cells.All(IsName) && cells.Distinct().Count() == cells.Length;

    // A row of bare separators is a row of empty cells, unless it is among the titles or above the labels.
    private static List<TextRecord> MapRows(DelimitedText text, int width, Work work)
    {
        List<TextRecord> all = text.Records(work, strictly: true)
            .FindAll(record => !record.IsComment && (record.UsedWidth > 0 || record.Cells.Length == width));
        List<TextRecord> rows =
        [
            .. all.SkipWhile(record =>
                record.UsedWidth == 0 || (width > 1 && record.UsedWidth == 1 && IsName(record.Cells[0]))
            ),
        ];
        if (rows.Count == 0)
        {
            throw Errors.BadData("NoRows", $"No cell of {text.Name} has a value.");
        }

        // R leaves out the corner. A short first row that then is no row of labels is ragged.
        if (
            width > 1
            && rows[0].Cells.Length == width - 1
            && rows[0] with { Cells = ["", .. rows[0].Cells] } is var padded
            && Labels([padded, .. rows.Skip(1)]).Columns
        )
        {
            rows[0] = padded;
        }

        return rows.Find(row => row.Cells.Length != width) is { } ragged
                ? throw text.Ragged(ragged.Line, ragged.Cells.Length, width)
            : all.Take(all.Count - rows.Count).All(record => record.UsedWidth == 0) && Labels(rows) == (false, false)
                ? all
            : rows;
    }

    // A spreadsheet may save empty rows and columns round the map. They would hide its labels, or move its origin.
    private static List<TextRecord> WithoutMargins(List<TextRecord> rows, SourceFile file)
    {
        List<TextRecord> used = rows.FindAll(row => row.UsedWidth > 0);
        Range columns = used.Min(row => Array.FindIndex(row.Cells, cell => cell != ""))..used.Max(row => row.UsedWidth);
        List<TextRecord> Crop(List<TextRecord> some) => some.ConvertAll(row => row with { Cells = row.Cells[columns] });
        (bool hasColumnLabels, bool hasRowLabels) = Labels(Crop(used));
        if (hasRowLabels)
        {
            return Crop(used);
        }

        // These stay: a partly surveyed layer may well end in empty rows, and must line up with the full ones.
        int end = rows.IndexOf(used[^1]) + 1;
        if (end < rows.Count)
        {
            file.Warnings.Add(
                $"The empty rows from line {rows[end].Line} to the end of {file.Name} were taken as part of the map, "
                    + $"so y is {rows.Count - end} on line {used[^1].Line}. "
                    + "Delete them if they are not, or write NA in them if they are."
            );
        }

        return hasColumnLabels ? Crop(rows[rows.IndexOf(used[0])..]) : rows;
    }

    // Words over or beside numbers are labels. Numbers are labels only if they step evenly away from a corner that
    // holds no value.
    private static (bool Columns, bool Rows) Labels(List<TextRecord> rows)
    {
        string corner = rows[0].Cells[0];
        string[] top = rows[0].Cells[1..],
            side = [.. rows.Skip(1).Where(row => row.UsedWidth > 0).Select(row => row.Cells[0])];
        static string Stem(string name) => name.Length == 1 ? "" : name.TrimEnd("0123456789".ToCharArray());
        bool Continues(string[] names) => AreNames(names) && Stem(corner) == Stem(names[0]);
        bool isCorner =
            corner == ""
            || (
                IsName(corner)
                && (
                    AreNames(top) == AreNames(side)
                    || ColumnRoles.NamesRows(corner)
                    || !(Continues(top) || Continues(side))
                )
            );
        return isCorner && (AreNames(top) || Direction(top) != 0) && (AreNames(side) || Direction(side) != 0)
            ? (true, true)
            : (rows.Count > 1 && AreNames([corner, .. top]), top.Length > 0 && AreNames([corner, .. side]));
    }

    // 1 for numbers that rise by even steps, -1 for numbers that fall so, and otherwise 0.
    private static int Direction(string[] labels)
    {
        double[] numbers = Array.ConvertAll(labels, label => NumberText.Decimal(label) ?? double.NaN);
        double step = numbers.Length < 2 ? 0 : (numbers[^1] - numbers[0]) / (numbers.Length - 1);
        return
            step != 0
            && numbers
                .Index()
                .All(label => Math.Abs(label.Item - numbers[0] - (label.Index * step)) <= 0.13 * Math.Abs(step))
            ? Math.Sign(step)
            : 0;
    }

    private static (double[] X, double[] Y)? Centres(string[]? columnLabels, string[]? rowLabels, SourceFile file)
    {
        if (columnLabels is null || rowLabels is null || Direction(rowLabels) == 0)
        {
            return null;
        }

        if (Direction(columnLabels) > 0 && Direction(rowLabels) < 0)
        {
            return (
                [.. columnLabels.Select(label => NumberText.Decimal(label)!.Value)],
                [.. rowLabels.Select(label => NumberText.Decimal(label)!.Value)]
            );
        }

        if (NumberText.Decimal(rowLabels[0]) is not (0 or 1))
        {
            file.Warnings.Add(
                $"The labels of {file.Name} were not used as coordinates, "
                    + "which must rise to the right and fall downwards. "
                    + "Its cells are counted from 0 at the bottom left."
            );
        }

        return null;
    }
}
