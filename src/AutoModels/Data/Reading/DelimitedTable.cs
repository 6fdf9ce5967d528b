using System.Runtime.CompilerServices;
using AutoModels.Numerics;
using CsvHelper;

namespace AutoModels.Data.Reading;

/// <summary>Reads the rows under a header straight into columns.</summary>
internal sealed class DelimitedTable
{
    private readonly SourceFile file;
    private readonly TableOutline outline;
    private readonly DelimitedText text;
    private readonly Work work;
    private readonly string[] names;
    private readonly ColumnCells[] columns;
    private readonly int neededWidth, firstLine;
    private readonly bool hasHeader;
    private int[] lines;
    private int rowCount;
    private bool warnedOfExtraCells;

    private DelimitedTable(SourceFile file, ReadOptions options, Work work)
    {
        (this.file, this.work) = (file, work);
        outline = TableOutline.Of(file, work);
        text = new(file.Name, file.Text, outline.Delimiter);
        hasHeader = options.Header is null && outline.Header is not null;
        firstLine = hasHeader ? outline.FirstLine : 1;
        names = Names(options);
        neededWidth = hasHeader ? Array.FindLastIndex(names, name => name != "") + 1 : options.PadsShortRows ? 1 : names.Length;
        work.Note($"Cells are separated by {text.DelimiterName}, and {(hasHeader ? $"the header is on line {firstLine - 1}" : "there is no header")}.");
        if (hasHeader && outline.UnitsRow is { } units)
        {
            firstLine = units.Line + 1;
            file.Warnings.Add($"Line {units.Line} of {file.Name} has words where the rows below have numbers. It was taken for a row of units, and left out.");
        }

        // Exact for a tidy file. A row needs a byte for each cell, which bounds the memory that any file can ask for.
        ReadOnlySpan<byte> bytes = text.Bytes.Span;
        int capacity = Math.Clamp(SourceFile.LineBreaks(bytes.TrimEnd("\r\n"u8)) + 2 - firstLine, 0, (bytes.Length / Math.Max(1, neededWidth)) + 1);
        if ((long)capacity * names.Length > Limits.Cells)
        {
            throw Errors.OverLimit("TooManyCells", $"{file.Name} is over the limit of {Phrase.Count(Limits.Cells, "cell")}. Split it, or leave out columns.");
        }

        lines = GC.AllocateUninitializedArray<int>(capacity);
        columns = new ColumnCells[names.Length];
        for (int field = 0; field < names.Length; field++)
        {
            columns[field] = new(names[field] != "" ? names[field] : field == 0 ? ColumnTyping.RowName : $"Column{field + 1}", capacity);
        }
    }

    public static SpatialData Read(SourceFile file, ReadOptions options, Work work) => new DelimitedTable(file, options, work).ToTable(options);

    private static bool IsBlank(CsvReader reader, int from)
    {
        for (int field = from; field < reader.FieldCount; field++)
        {
            if (!CellText.Trim(reader.GetString(field)).IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    private string[] Names(ReadOptions options)
    {
        if (options.Header is { } given)
        {
            int width = options.PadsShortRows ? text.Records(work).Select(record => record.IsComment ? 1 : record.Cells.Length).DefaultIfEmpty(1).Max() : outline.Width;
            return [.. Enumerable.Range(0, width).Select(field => field < given.Count ? given[field] : "")];
        }

        string[] cells = outline.Header?.Cells ?? outline.NamesInComment() ?? throw (outline.Width == 1 && text.Records(work).TrueForAll(record => record.IsComment || record.UsedWidth == 0)
            ? TableReader.NoRows(file.Name)
            : Errors.BadData("NoHeader", $"{file.Name} has numbers from line {outline.FirstLine} on, and no column names above them. Add a header, give the names with -Header, or use -Layout Matrix if the file is a map."));
        return Array.ConvertAll(outline.HasRowNames ? ["", .. cells] : cells, cell => CellText.Clean(cell).ReplaceLineEndings(" "));
    }

    private SpatialData ToTable(ReadOptions options)
    {
        using (CsvReader reader = text.Open(strictFrom: firstLine))
        {
            ReadRows(reader);
        }

        LeaveOutTotals();
        if (rowCount < lines.Length)
        {
            Array.Resize(ref lines, rowCount);
            Array.ForEach(columns, column => column.Keep(rowCount));
        }

        List<ColumnCells> kept = [];
        for (int field = 0; field < columns.Length; field++)
        {
            if (names[field] == "" && columns[field].Seen == CellForm.Missing)
            {
                continue;
            }

            kept.Add(columns[field]);
            if (names[field] == "" && field > 0 && hasHeader)
            {
                file.Warnings.Add($"Column {field + 1} of {file.Name} has values but no name. It is named '{columns[field].Name}'.");
            }
        }

        var typing = new ColumnTyping(options, row => $"line {lines[row]} of {file.Name}", FetchTexts, file.Warnings, work) { DoubtsPoints = outline.Delimiter == ';' };
        SpatialData table = TableReader.Assemble(file.Path, kept, lines, typing, options, work);
        if (hasHeader && outline.HasRowNames && table.FindColumn(ColumnTyping.RowName) is { } rowNames)
        {
            CheckRowNames(rowNames.Texts);
        }

        return table.WithWarnings(file.Warnings);
    }

    [MethodImpl(Vectors.Hot)]
    private void ReadRows(CsvReader reader)
    {
        ColumnCells[] cells = columns;
        while (reader.Read())
        {
            int line = (int)reader.LineNumber, width = reader.FieldCount;
            if (line < firstLine)
            {
                continue;
            }

            // Most rows are the right width and start with a number or a letter.
            ReadOnlySpan<byte> first = reader.GetSpan(0);
            if ((width != cells.Length || first.IsEmpty || first[0] is < (byte)'-' or > (byte)'z') && !IsRow(reader))
            {
                continue;
            }

            int row = rowCount++;
            lines[row] = line;
            for (int field = 0; field < cells.Length; field++)
            {
                CellForm form = NumberText.Read(field < width ? reader.GetSpan(field) : default, out double value);
                cells[field].Set(row, form, value);
            }

            if (row % 16384 == 0)
            {
                work.Report("Reading rows", row, lines.Length);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool IsRow(CsvReader reader)
    {
        int width = reader.FieldCount;
        if (IsBlank(reader, 0))
        {
            return false;
        }

        // Under a header, "#12" in a full row is an id.
        if (DelimitedText.StartsWithHash(reader) && (!hasHeader || width != outline.Width || reader.GetSpan(0) is [_] or [_, (byte)' ', ..] || IsBlank(reader, 1)))
        {
            work.Note($"Line {reader.LineNumber} is a comment.");
            return false;
        }

        if (width < neededWidth || !IsBlank(reader, names.Length))
        {
            throw text.Ragged(reader.LineNumber, width, names.Length);
        }

        if (width > Math.Max(names.Length, outline.Width) && !warnedOfExtraCells)
        {
            warnedOfExtraCells = true;
            file.Warnings.Add($"Line {reader.LineNumber} of {file.Name} has more cells than the other rows. The last is empty, and was left out. Check that no value there was split by the delimiter.");
        }

        return true;
    }

    // A spreadsheet's last row of sums would pass for a site.
    private void LeaveOutTotals()
    {
        ColumnCells? label = rowCount < 3 ? null : Array.Find(columns, column => column.Forms[rowCount - 1] != CellForm.Missing);
        if (label?.Forms[rowCount - 1] != CellForm.Word)
        {
            return;
        }

        ReadOnlyMemory<byte> body = text.Bytes.TrimEnd("\r\n\t ,;\""u8);
        ReadOnlyMemory<byte> last = text.Bytes[(body.Span.LastIndexOfAny((byte)'\n', (byte)'\r') + 1)..];
        string? word = new DelimitedText(file.Name, last, text.Separator).Records(work).FirstOrDefault()?.Cells.FirstOrDefault(cell => cell != "");
        if (word?.TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM")
        {
            file.Warnings.Add($"Line {lines[--rowCount]} of {file.Name} is a row of totals ('{word}'), and was left out.");
        }
    }

    private void FetchTexts(List<ColumnCells> wanted)
    {
        int[] fields = [.. wanted.Select(column => Array.IndexOf(columns, column))];
        wanted.ForEach(column => column.Texts = new string?[rowCount]);
        using CsvReader reader = text.Open(poolStrings: true);
        for (int row = 0; row < rowCount && reader.Read();)
        {
            if (reader.LineNumber == lines[row])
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
        if (columns[0].Has(ColumnCells.PointForms | ColumnCells.CommaForms) || rowNames.Distinct().Count() < rowNames.Length)
        {
            throw text.Ragged(lines[0], names.Length, names.Length - 1);
        }

        string message = $"The header of {file.Name} is one name short, so the first column was taken for row names, as R writes them.";
        bool quoted = text.Bytes.Span.Count((byte)'"') >= 2 * rowCount;
        if (quoted || columns[0].Values.Index().All(cell => cell.Item == cell.Index + 1))
        {
            work.Note(message);
        }
        else
        {
            file.Warnings.Add($"{message} If another name is missing, add it.");
        }
    }
}
