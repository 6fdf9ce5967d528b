using AutoModels.Data.Reading.Cells;
using CsvHelper;

namespace AutoModels.Data.Reading.Delimited;

/// <summary>Makes a table of delimited text that has one row a site.</summary>
internal sealed class DelimitedTable
{
    private readonly SourceFile file;
    private readonly TableOutline outline;
    private readonly DelimitedText text;
    private readonly Work work;
    private readonly string[] names;
    private readonly RowScanner rows;
    private readonly bool hasHeader;

    private DelimitedTable(SourceFile file, ReadOptions options, Work work)
    {
        (this.file, this.work) = (file, work);
        outline = TableOutline.Of(file, work);
        text = new(file.Name, file.Text, outline.Delimiter);
        hasHeader = options.Header is null && outline.Header is not null;
        names = Names(options);
        int fewestCells =
            hasHeader ? Array.FindLastIndex(names, name => name != "") + 1
            : options.PadsShortRows ? 1
            : names.Length;
        rows = new(text, fewestCells, outline.Width, hashIsComment: !hasHeader || outline.StartsWithNumbers, work);
    }

    private ColumnCells[] Columns => rows.Columns;

    private int[] Lines => rows.Lines;

    public static SpatialData Read(SourceFile file, ReadOptions options, Work work) =>
        new DelimitedTable(file, options, work).ToTable(options);

    private string[] Names(ReadOptions options)
    {
        if (options.Header is { } given)
        {
            int width = options.PadsShortRows
                ? text.Records(work)
                    .Select(record => record.IsComment ? 1 : record.Cells.Length)
                    .DefaultIfEmpty(1)
                    .Max()
                : outline.Width;
            return [.. Enumerable.Range(0, width).Select(field => field < given.Count ? given[field] : "")];
        }

        string[] cells = outline.Header?.Cells
            ?? outline.NamesInComment()
            ?? throw (
                outline.Width == 1 && text.Records(work).TrueForAll(record => record.IsComment || record.UsedWidth == 0)
                    ? TableReader.NoRows(file.Name)
                    : Errors.BadData(
                        "NoHeader",
                        $"{file.Name} has numbers from line {outline.FirstLine} on, and no column names above them. "
                            + "Add a header, give the names with -Header, or use -Layout Matrix if the file is a map."
                    )
            );
        return Array.ConvertAll(outline.HasRowNames ? ["", .. cells] : cells, cell =>
            CellText.Clean(cell).ReplaceLineEndings(" ")
        );
    }

    private void ReadRows()
    {
        int firstLine = hasHeader ? outline.FirstLine : 1;
        work.Note(
            $"Cells are separated by {text.DelimiterName}, "
                + $"and {(hasHeader ? $"the header is on line {firstLine - 1}" : "there is no header")}."
        );
        if (hasHeader && outline.UnitsRow is { } units)
        {
            firstLine = units.Line + 1;
            file.Warnings.Add(
                $"Line {units.Line} of {file.Name} has words where the rows below have numbers. "
                    + "It was taken for a row of units, and left out."
            );
        }

        rows.Read(
            [
                .. names.Select(
                    (name, field) =>
                        name != "" ? name
                        : field == 0 ? ColumnTyping.RowName
                        : $"Column{field + 1}"
                ),
            ],
            firstLine,
            file.Warnings
        );
        LeaveOutTotals();
    }

    private SpatialData ToTable(ReadOptions options)
    {
        ReadRows();
        List<ColumnCells> kept = [];
        for (int field = 0; field < Columns.Length; field++)
        {
            if (names[field] == "" && Columns[field].Seen == CellForm.Missing)
            {
                continue;
            }

            kept.Add(Columns[field]);
            if (names[field] == "" && field > 0 && hasHeader)
            {
                file.Warnings.Add(
                    $"Column {field + 1} of {file.Name} has values but no name. It is named '{Columns[field].Name}'."
                );
            }
        }

        var typing = new ColumnTyping(
            options,
            row => $"line {Lines[row]} of {file.Name}",
            FetchTexts,
            file.Warnings,
            work
        )
        {
            DoubtsPoints = outline.Delimiter == ';',
        };
        SpatialData table = TableReader.Assemble(file.Path, kept, Lines, typing, options, work);
        if (hasHeader && outline.HasRowNames && table.FindColumn(ColumnTyping.RowName) is { } rowNames)
        {
            CheckRowNames(rowNames.Texts);
        }

        return table.WithWarnings(file.Warnings);
    }

    // A spreadsheet's last rows of sums and means would pass for sites.
    private void LeaveOutTotals()
    {
        ReadOnlyMemory<byte> body = text.Bytes;
        while (
            Lines.Length > 2
            && Array.Find(Columns, column => column.Forms[^1] != CellForm.Missing)?.Forms[^1] == CellForm.Word
        )
        {
            int start = body.Span.TrimEnd("\r\n\t ,;\""u8).LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
            string? word = new DelimitedText(file.Name, body[start..], text.Separator)
                .Records(work)
                .FirstOrDefault()
                ?.Cells.FirstOrDefault(cell => cell != "");
            if (
                word?.TrimEnd(':').ToUpperInvariant()
                is not ("TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM" or "MEAN" or "AVERAGE")
            )
            {
                return;
            }

            file.Warnings.Add(
                $"Line {Lines[^1]} of {file.Name} is a row of totals or means ('{word}'), and was left out."
            );
            rows.Keep(Lines.Length - 1);
            body = body[..start];
        }
    }

    private void FetchTexts(List<ColumnCells> wanted)
    {
        Dictionary<ColumnCells, int> fieldOf = Columns
            .Index()
            .ToDictionary(column => column.Item, column => column.Index);
        int[] fields = [.. wanted.Select(column => fieldOf[column])];
        wanted.ForEach(column => column.Texts = new string?[Lines.Length]);
        using CsvReader reader = text.Open();
        for (int row = 0; row < Lines.Length && reader.Read(); )
        {
            if (reader.LineNumber == Lines[row])
            {
                work.CheckCancelled();
                for (int i = 0; i < fields.Length; i++)
                {
                    wanted[i].Texts![row] = reader.GetString(fields[i]);
                }

                row++;
            }
        }
    }

    // A header may also be short by mistake, and then every name is over the wrong column.
    private void CheckRowNames(string?[] rowNames)
    {
        if (
            Columns[0].Has(ColumnCells.PointForms | ColumnCells.CommaForms)
            || rowNames.Distinct().Count() < rowNames.Length
        )
        {
            throw text.Ragged(Lines[0], names.Length, names.Length - 1);
        }

        string message =
            $"The header of {file.Name} is one name short, so the first column was taken for row names, "
            + "as R writes them.";
        bool quoted = text.Bytes.Span.Count((byte)'"') >= 2 * Lines.Length;

        // Between commas, rows numbered from 1 may as well be ids, with a decimal comma further on.
        if (quoted || (outline.Delimiter != ',' && Columns[0].Values.Index().All(cell => cell.Item == cell.Index + 1)))
        {
            work.Note(message);
        }
        else
        {
            file.Warnings.Add($"{message} If another name is missing, or the delimiter splits a value, correct that.");
        }
    }
}
