using System.Runtime.CompilerServices;
using AutoModels.Data.Reading.Cells;
using AutoModels.Numerics;
using CsvHelper;

namespace AutoModels.Data.Reading.Delimited;

/// <summary>Reads the rows of delimited text straight into columns, a block of lines to each thread.</summary>
/// <param name="fewestCells">A shorter row is an error.</param>
/// <param name="usualCells">The number of cells that most rows have.</param>
/// <param name="hashIsComment">
/// Whether every line that starts with # is a comment. Otherwise "#12" in a full row is an id.
/// </param>
internal sealed class RowScanner(DelimitedText text, int fewestCells, int usualCells, bool hashIsComment, Work work)
{
    private const int BlockBytes = 1 << 20;

    public ColumnCells[] Columns { get; private set; } = [];

    /// <summary>Each row's line.</summary>
    public int[] Lines { get; private set; } = [];

    public void Read(string[] names, int firstLine, List<string> warnings)
    {
        List<RowBlock> blocks = Split(firstLine);
        int capacity = blocks.Count == 0 ? 0 : blocks[^1].FirstRow + blocks[^1].Capacity;
        if ((long)capacity * names.Length > Limits.Cells)
        {
            throw Errors.OverLimit(
                "TooManyCells",
                $"{text.Name} is over the limit of {Phrase.Count(Limits.Cells, "cell")}. Split it, "
                    + "or leave out columns."
            );
        }

        Lines = LargeArray.Uninitialised<int>(capacity);
        Columns = Array.ConvertAll(names, name => new ColumnCells(name, capacity));
        if (blocks.Count == 1)
        {
            Scan(blocks[0]);
        }
        else
        {
            work.For("Reading rows", blocks.Count, block => Scan(blocks[block]));
        }

        CloseGaps(blocks);
        if (blocks.Find(block => block.FirstComment > 0) is { } commented)
        {
            work.Note($"Lines that start with #, such as line {commented.FirstComment}, are comments.");
        }

        warnings.AddRange(RowDoubts.Of(blocks, text.Name, Lines.Length));
    }

    public void Keep(int rowCount)
    {
        Lines = rowCount == Lines.Length ? Lines : Lines[..rowCount];
        foreach (ColumnCells column in Columns)
        {
            column.Keep(rowCount);
        }
    }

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

    private List<RowBlock> Split(int firstLine)
    {
        List<RowBlock> blocks = [];
        ReadOnlyMemory<byte> rest = text.From(ref firstLine);

        // A line break ends a record only outside quotes, so quoted text is one block.
        bool hasQuotes = rest.Span.Contains((byte)'"');
        for (int row = 0; !rest.IsEmpty; )
        {
            int length =
                !hasQuotes
                && rest.Length > BlockBytes
                && rest.Span[BlockBytes..].IndexOf((byte)'\n') is >= 0 and int end
                    ? BlockBytes + end + 1
                    : rest.Length;
            int breaks = SourceFile.LineBreaks(rest.Span[..length]);

            // Exact for a tidy file. A row needs a byte for each cell, which bounds what any file can ask for.
            int capacity = Math.Min(
                breaks + (rest.Span[length - 1] is (byte)'\n' or (byte)'\r' ? 0 : 1),
                (length / Math.Max(1, fewestCells)) + 1
            );
            blocks.Add(new(rest[..length], firstLine, row, capacity, hasQuotes));
            rest = rest[length..];
            firstLine += breaks;
            row += capacity;
        }

        return blocks;
    }

    private void Scan(RowBlock block)
    {
        (int bytes, int lines) = block.HasQuotes ? (0, 0) : PlainRows.Read(block, text.Separator, Columns, Lines);
        if (bytes < block.Bytes.Length)
        {
            ScanRecords(block, block.Bytes[bytes..], block.FirstLine + lines);
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void ScanRecords(RowBlock block, ReadOnlyMemory<byte> rest, int firstLine)
    {
        ColumnCells[] columns = Columns;
        int row = block.FirstRow + block.RowCount;
        using CsvReader reader = text.OpenStrictly(rest, firstLine);
        while (reader.Read())
        {
            // Most rows are the right width and start with a number or a letter.
            ReadOnlySpan<byte> record = reader.RawRecord;
            int line = firstLine - 1 + (int)reader.LineNumber;
            bool isUsual =
                reader.FieldCount == columns.Length
                && record is [>= (byte)'-' and <= (byte)'z', ..]
                && record[0] != text.Separator;
            if (!isUsual && !IsRow(reader, block, line))
            {
                continue;
            }

            if (block.HasQuotes && block.FirstSwallower == 0 && HoldsRows(record))
            {
                block.FirstSwallower = line;
            }

            for (int field = 0; field < columns.Length; field++)
            {
                columns[field].Forms[row] = NumberText.Read(reader.GetSpan(field), out columns[field].Values[row]);
            }

            Lines[row++] = line;
            if (row % 16384 == 0 && block.HasQuotes)
            {
                work.Report("Reading rows", row, Lines.Length);
            }
        }

        block.RowCount = row - block.FirstRow;
    }

    // Whether a record runs over several lines, each of which has the delimiters of a whole row.
    private bool HoldsRows(ReadOnlySpan<byte> record)
    {
        record = record.TrimEnd("\r\n"u8);
        if (Columns.Length < 2 || !record.ContainsAny((byte)'\n', (byte)'\r'))
        {
            return false;
        }

        foreach (Range line in record.SplitAny("\r\n"u8))
        {
            if (!record[line].IsEmpty && record[line].Count((byte)text.Separator) < Columns.Length - 1)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool IsRow(CsvReader reader, RowBlock block, int line)
    {
        work.CheckCancelled();
        int width = reader.FieldCount;
        if (reader.GetSpan(0) is not [>= (byte)'-' and <= (byte)'z', ..] && IsBlank(reader, 0))
        {
            return false;
        }

        if (
            DelimitedText.StartsWithHash(reader)
            && (
                hashIsComment
                || width != usualCells
                || reader.GetSpan(0) is [_] or [_, (byte)' ', ..]
                || IsBlank(reader, 1)
            )
        )
        {
            block.FirstComment = block.FirstComment > 0 ? block.FirstComment : line;
            return false;
        }

        if (DelimitedText.StartsWithHash(reader) && block.HashedRows++ == 0)
        {
            block.FirstHashedRow = line;
        }

        // A comment may follow the last cell.
        if (
            width > Columns.Length
            && reader.GetSpan(Columns.Length)
                is [(byte)'#']
                    or [(byte)'#', not ((>= (byte)'0' and <= (byte)'9') or (byte)'N'), ..]
        )
        {
            return true;
        }

        if (width < fewestCells || !IsBlank(reader, Columns.Length))
        {
            throw text.Ragged(line, width, Columns.Length);
        }

        block.FirstLongLine =
            block.FirstLongLine == 0 && width > Math.Max(Columns.Length, usualCells) ? line : block.FirstLongLine;
        return true;
    }

    // Blank lines and comments leave a block short of its room.
    private void CloseGaps(List<RowBlock> blocks)
    {
        int rowCount = 0;
        foreach (RowBlock block in blocks)
        {
            if (block.FirstRow > rowCount)
            {
                foreach (
                    Array array in Columns
                        .SelectMany(column => new Array[] { column.Values, column.Forms })
                        .Append(Lines)
                )
                {
                    Array.Copy(array, block.FirstRow, array, rowCount, block.RowCount);
                }
            }

            rowCount += block.RowCount;
        }

        Keep(rowCount);
    }
}
