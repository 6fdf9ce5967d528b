using System.Runtime.CompilerServices;
using AutoModels.Data.Reading.Cells;
using AutoModels.Numerics;
using CsvHelper;

namespace AutoModels.Data.Reading.Delimited;

/// <summary>One record of delimited text, as strings.</summary>
internal sealed record TextRecord(int Line, string[] Cells, bool IsComment)
{
    /// <summary>The number of cells, less the empty ones at the end.</summary>
    public int UsedWidth => Array.FindLastIndex(Cells, cell => cell != "") + 1;
}

/// <summary>UTF-8 text with a known delimiter, which can be read any number of times.</summary>
internal sealed class DelimitedText
{
    /// <param name="delimiter">A space stands for any run of spaces and tabs.</param>
    public DelimitedText(string name, ReadOnlyMemory<byte> text, char delimiter)
    {
        Name = name;
        Delimiter = delimiter;
        text = LooseQuotes.Mend(text, delimiter);
        Bytes = delimiter == ' ' ? RunsAsTabs(text.Span) : text;
    }

    public string Name { get; }

    public char Delimiter { get; }

    public ReadOnlyMemory<byte> Bytes { get; }

    public char Separator => Delimiter == ' ' ? '\t' : Delimiter;

    public string DelimiterName =>
        Delimiter switch
        {
            ',' => "commas",
            ';' => "semicolons",
            '\t' => "tabs",
            ' ' => "spaces",
            _ => $"'{Delimiter}'",
        };

    public static bool CanDelimit(char delimiter) =>
        delimiter is '\t' or (>= ' ' and <= '~' and not '"') && !char.IsAsciiLetterOrDigit(delimiter);

    /// <summary>Whether the record starts with # and is not a spreadsheet's error value.</summary>
    public static bool StartsWithHash(CsvReader reader) =>
        reader.RawRecord.TrimStart((byte)' ') is [(byte)'#', ..]
        && !reader.GetSpan(0).StartsWith("#N/A"u8)
        && (reader.GetSpan(0) is not [.., (byte)'!' or (byte)'?'] || reader.GetSpan(0).Contains((byte)' '));

    public CsvReader Open() => CsvReader.Create(Bytes, Options() with { PoolStrings = Bytes.Length > 1 << 16 });

    /// <summary>A reader of part of the text, for which a misplaced quote is an error.</summary>
    public CsvReader OpenStrictly(ReadOnlyMemory<byte> part, int firstLine) =>
        CsvReader.Create(
            part,
            !part.Span.Contains((byte)'"')
                ? Options()
                : Options() with
                {
                    OnMalformedRecord = record =>
                    {
                        if (record.Reason != CsvMalformedReason.StrayQuote)
                        {
                            throw Errors.BadData(
                                "UnclosedQuote",
                                $"A quote on line {firstLine - 1 + record.LineNumber} of {Name} "
                                    + "is not closed at the end of its cell. "
                                    + "Close it, or double it if it is part of the text."
                            );
                        }
                    },
                }
        );

    /// <summary>
    /// The text from the first record that starts on or after a line, which becomes that record's line.
    /// </summary>
    public ReadOnlyMemory<byte> From(ref int line)
    {
        using CsvReader reader = Open();
        while (reader.Read())
        {
            if (reader.LineNumber >= line)
            {
                line = (int)reader.LineNumber;
                return Bytes[(int)reader.ByteOffset..];
            }
        }

        return default;
    }

    /// <summary>Every record that is not an empty line.</summary>
    public List<TextRecord> Records(Work work, bool strictly = false)
    {
        List<TextRecord> records = [];
        using CsvReader reader = strictly ? OpenStrictly(Bytes, 1) : Open();
        while (reader.Read())
        {
            work.CheckCancelled();
            if (reader.FieldCount > Limits.Columns)
            {
                throw Errors.OverLimit(
                    "TooManyColumns",
                    $"Line {reader.LineNumber} of {Name} is over the limit of "
                        + $"{Phrase.Count(Limits.Columns, "column")}. Leave out some, or check -Delimiter."
                );
            }

            string[] cells = new string[reader.FieldCount];
            for (int field = 0; field < cells.Length; field++)
            {
                cells[field] = reader.GetString(field);
                cells[field] = CellText.Trim(cells[field]).IsEmpty ? "" : cells[field];
            }

            records.Add(new((int)reader.LineNumber, cells, StartsWithHash(reader)));
        }

        return records;
    }

    public AutoModelsException Ragged(long line, int found, int expected) =>
        Errors.BadData(
            "RaggedRow",
            $"Line {line} of {Name} has {Phrase.Count(found, "cell")} where {expected} are expected, "
                + $"separated by {DelimiterName}. "
                + (
                    found > expected
                        ? "Put quotes round a cell that contains the delimiter, "
                        : "Write NA for a missing value, and start a note with #, "
                )
                + "or name another delimiter with -Delimiter."
        );

    private CsvReaderOptions Options() =>
        new()
        {
            Separator = Separator,
            HasHeader = false,
            TrackLineNumbers = true,
            TrimWhitespace = true,
        };

    [MethodImpl(Vectors.Hot)]
    private static ReadOnlyMemory<byte> RunsAsTabs(ReadOnlySpan<byte> text)
    {
        byte[] tabbed = LargeArray.Uninitialised<byte>(text.Length);
        int length = 0;
        bool quoted = false,
            inGap = false,
            lineStart = true,
            opened = false;
        foreach (byte next in text)
        {
            bool lineEnd = next is (byte)'\n' or (byte)'\r';
            if (!quoted && next is (byte)' ' or (byte)'\t')
            {
                inGap = true;
                continue;
            }

            if (inGap && !lineStart && !lineEnd)
            {
                tabbed[length++] = (byte)'\t';
            }

            // Only a cell that starts with a quote is a quoted one.
            opened = !quoted && (inGap || lineStart) ? next == '"' : opened;
            quoted ^= opened && next == '"';
            (inGap, lineStart) = (false, lineEnd && !quoted);
            tabbed[length++] = next;
        }

        return tabbed.AsMemory(0, length);
    }
}
