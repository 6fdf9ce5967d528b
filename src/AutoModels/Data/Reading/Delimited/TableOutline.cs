using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Reading.Delimited;

/// <summary>A file's delimiter and header, as its first lines show them.</summary>
internal sealed class TableOutline
{
    private const int SampleLines = 80,
        SampleBytes = 1 << 20;
    private readonly List<TextRecord> all,
        records;
    private readonly bool[] isNumeric;
    private readonly int numericCount;

    private TableOutline(char delimiter, List<TextRecord> sample)
    {
        Delimiter = delimiter;
        all = sample;
        records = sample.FindAll(record => !record.IsComment && record.UsedWidth > 0);
        Width = CommonestWidth();
        List<TextRecord> full = records.FindAll(record => record.Cells.Length == Width);
        List<TextRecord> later = full.GetRange(full.Count / 2, full.Count - (full.Count / 2));
        isNumeric = new bool[Width];
        for (int field = 0; field < Width; field++)
        {
            int balance = 0;
            foreach (TextRecord record in later)
            {
                balance += NumberText.Read(record.Cells[field], out _) switch
                {
                    CellForm.Word => -1,
                    CellForm.Missing => 0,
                    _ => 1,
                };
            }

            isNumeric[field] = balance > 0;
            numericCount += balance > 0 ? 1 : 0;
        }

        int firstData = records.FindIndex(IsData);
        Header = FindHeader(firstData < 0 ? records.Count : firstData);
        FirstLine =
            Header is not null ? Header.Line + 1
            : records.Count > 0 ? records[0].Line
            : 1;
        UnitsRow =
            Header is not null
            && firstData > 0
            && records[firstData - 1] is var below
            && records.IndexOf(Header) == firstData - 2
            && Tally(below) is (0, int words)
            && words > 1
            && (2 * words > numericCount || Array.TrueForAll(below.Cells, cell => cell is "" or "-"))
                ? below
                : null;
        HasRowNames =
            Header?.Cells.Length == Width - 1
            && full.Exists(record => record.Line > Header.Line && record.UsedWidth == Width)
            && !records.Exists(record => record.Line > Header.Line && record.Cells.Length == Width - 1);
        bool headerFits =
            Header is not null
            && Header.UsedWidth <= Width
            && later.TrueForAll(record => record.UsedWidth <= Header.Cells.Length);
        Score =
            Width < 2
                ? 0
                : (
                    full.Count
                    + (Header is not null && Header.Cells.Length != Width && (headerFits || HasRowNames) ? 1.0 : 0)
                )
                    / records.Count
                    * (
                        headerFits ? 1
                        : HasRowNames ? 0.8
                        : 0.6
                    )
                    * (numericCount > 0 ? 1 : 0.5)
                    * (later.TrueForAll(EndsWithAnotherDelimiter) ? 0.3 : 1)
                    * (Header is not null && SplitsQuotes(Header) ? 0.7 : 1);
    }

    public char Delimiter { get; }

    /// <summary>The usual number of cells in a row.</summary>
    public int Width { get; }

    public TextRecord? Header { get; }

    /// <summary>
    /// A row between the header and the data that has words over the columns of numbers, such as "m, km, %".
    /// </summary>
    public TextRecord? UnitsRow { get; }

    /// <summary>No record that starts before this line is data.</summary>
    public int FirstLine { get; }

    /// <summary>Whether the header is one cell short, as R's write.table leaves it.</summary>
    public bool HasRowNames { get; }

    /// <summary>
    /// Whether a full row that starts with # can only be a comment, since the other rows start with numbers.
    /// </summary>
    public bool StartsWithNumbers =>
        isNumeric[0]
        && 2 * all.Count(record => record.IsComment && record.Line >= FirstLine && record.Cells.Length == Width)
            < records.Count;

    // Whether each row has numbers side by side in one cell, as when a file mixes spaces with tabs.
    private bool PacksNumbers =>
        records.Count > 0
        && records.Skip(records.Count / 2).All(record => Array.Exists(record.Cells, EndsWithTwoNumbers));

    // From 0 to 1: how well the delimiter explains the lines.
    private double Score { get; }

    public static TableOutline Of(SourceFile file, Work work)
    {
        ReadOnlyMemory<byte> head = Head(file.Text);
        TableOutline Try(char delimiter) => new(delimiter, new DelimitedText(file.Name, head, delimiter).Records(work));
        if (file.Delimiter is char given)
        {
            return Try(given);
        }

        // In a tie the earlier wins: commas and spaces also turn up inside cells. A space in a name must not make up
        // for the header that R leaves short.
        TableOutline? best = null;
        foreach (char delimiter in "\t;,| ")
        {
            double toBeat =
                best is null ? 0.1
                : best is { Delimiter: '\t', PacksNumbers: true } && delimiter == ' ' ? 0.99 * best.Score
                : best is { Delimiter: '\t', HasRowNames: true } && delimiter == ' ' ? 1.3 * best.Score
                : best.Score;
            if (
                toBeat < 1
                && head.Span.Contains((byte)delimiter)
                && Try(delimiter) is var outline
                && outline.Score > toBeat
            )
            {
                best = outline;
            }
        }

        return best ?? Try(',');
    }

    /// <summary>The names in a last comment such as "# x y depth", if there is one for each column.</summary>
    public string[]? NamesInComment()
    {
        string[] names = WordsInComment();
        return names.Length == Width && !Array.Exists(names, NumberText.IsNumber) ? names : null;
    }

    /// <summary>The cells of the last comment above the rows, without its # or their quotes.</summary>
    public string[] WordsInComment()
    {
        if (all.FindLast(record => record.IsComment && record.Line < FirstLine) is not { } comment)
        {
            return [];
        }

        string[] words = [comment.Cells[0].TrimStart('#', ' '), .. comment.Cells[1..]];
        words = words[0] == "" && (Delimiter == ' ' || words.Length != Width) ? words[1..] : words;
        return Array.ConvertAll(words, word => word.Trim('"'));
    }

    private static bool EndsWithTwoNumbers(string cell) =>
        cell.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [.., var first, var second]
        && NumberText.IsNumber(first)
        && NumberText.IsNumber(second)
        && !NumberText.IsNumber(cell);

    // "1, 2, 3" also splits evenly at its spaces.
    private static bool EndsWithAnotherDelimiter(TextRecord record) => record.Cells[0] is [.., ',' or ';' or '|'];

    // The right delimiter leaves quotes only round whole cells, where the reader takes them off.
    private static bool SplitsQuotes(TextRecord record) => Array.Exists(record.Cells, cell => cell.Contains('"'));

    private static ReadOnlyMemory<byte> Head(ReadOnlyMemory<byte> text)
    {
        int end = 0;
        for (int lines = 0; lines < (end < SampleBytes ? SampleLines : 3) && end < text.Length; )
        {
            ReadOnlySpan<byte> rest = text.Span[end..];
            int length = rest.IndexOfAny((byte)'\n', (byte)'\r');
            lines += (length != 0 && rest[0] != '#') || end >= Limits.LineBytes ? 1 : 0;
            end += length < 0 ? rest.Length : length + 1;
        }

        return text[..end];
    }

    // Titles come first, so later lines count for more. A line with one cell says nothing about the width.
    private int CommonestWidth()
    {
        var votes = new Dictionary<int, int>();
        int width = 1,
            most = 0;
        for (int i = 0; i < records.Count; i++)
        {
            int cells = records[i].Cells.Length;
            votes.TryGetValue(cells, out int count);
            votes[cells] = count += i < records.Count / 2 ? 2 : 3;
            if (cells > 1 && count >= most)
            {
                (width, most) = (cells, count);
            }
        }

        return width;
    }

    // How many of the columns of numbers have a number in this record, and how many a word.
    private (int Numbers, int Words) Tally(TextRecord record)
    {
        int numbers = 0,
            words = 0,
            shift = record.Cells.Length == Width - 1 ? 1 : 0;
        for (int field = shift; field < Math.Min(Width, record.Cells.Length + shift); field++)
        {
            CellForm form = isNumeric[field] ? NumberText.Read(record.Cells[field - shift], out _) : CellForm.Missing;
            numbers += form is CellForm.Word or CellForm.Missing ? 0 : 1;
            words += form == CellForm.Word ? 1 : 0;
        }

        return (numbers, words);
    }

    private bool IsData(TextRecord record) =>
        record.Cells.Length >= Width
        && Tally(record) is (int numbers, 0)
        && 2 * numbers > numericCount
        && !NamesYears(record);

    // "site, 2019, 2020, 2021" is a header.
    private bool NamesYears(TextRecord record) =>
        record == records[0]
        && Width > 2
        && !NumberText.IsNumber(record.Cells[0])
        && record.Cells.Skip(1).Select(NumberText.Decimal).ToArray() is [>= 1800 and <= 2200 and double first, ..] years
        && years.Index().All(year => year.Item == first + year.Index);

    // Of the lines above the data, the header has the most words over columns of numbers. In a tie the first wins, so
    // no row is lost.
    private TextRecord? FindHeader(int lineCount)
    {
        TextRecord? header = null;
        double best = -1;
        foreach (TextRecord record in records.GetRange(0, lineCount))
        {
            bool fits = record.Cells.Length >= Width - 1 && record.UsedWidth <= Width;
            int filled = Array.FindAll(record.Cells, cell => cell != "").Length;
            if (header is not null && numericCount == 0 && header.UsedWidth >= Math.Max(2, Width - 1))
            {
                break;
            }

            double rank = !fits
                ? 0
                : Tally(record).Words + (ColumnRoles.NamesCoordinates(record.Cells) ? 1.5 : 0) + (0.4 * filled / Width);
            if (rank > best)
            {
                (header, best) = (record, rank);
            }
        }

        // Neither a title nor a row of numbers with gaps is a header.
        return
            header is null
            || (header.UsedWidth == 1 && Width > 2 && numericCount > 0)
            || (Tally(header) is (> 0, 0) && !NamesYears(header))
            ? null
            : header;
    }
}
