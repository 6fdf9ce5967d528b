using System.Buffers;

namespace AutoModels.Data.Reading.Delimited;

/// <summary>
/// Quotes that enclose no cell, and would otherwise swallow the lines after them: those in comments, and those in
/// tab-separated text, which needs no quoting and often has none, as in GBIF's downloads.
/// </summary>
internal static class LooseQuotes
{
    private const byte Quote = (byte)'"',
        Tab = (byte)'\t';

    /// <summary>The text with such quotes made harmless. Every line keeps its number.</summary>
    public static ReadOnlyMemory<byte> Mend(ReadOnlyMemory<byte> text, char delimiter)
    {
        if (!text.Span.Contains(Quote))
        {
            return text;
        }

        text = text.Span.Contains((byte)'#') ? InComments(text, (byte)delimiter) : text;
        return delimiter == '\t' && HasLooseCell(text.Span) ? Enclosed(text.Span) : text;
    }

    private static ReadOnlyMemory<byte> InComments(ReadOnlyMemory<byte> text, byte delimiter)
    {
        byte[]? mended = null;
        bool isOpen = false;
        foreach (Range range in text.Span.SplitAny("\r\n"u8))
        {
            ReadOnlySpan<byte> line = text.Span[range];
            if (!line.Contains(Quote))
            {
                continue;
            }

            (bool endsOpen, bool isSound) = Scan(line, delimiter, isOpen);
            if (
                !isOpen
                && line.TrimStart(" \t"u8) is [(byte)'#', ..]
                && (endsOpen || !isSound)
                && !StartsFullCell(line, delimiter)
            )
            {
                mended ??= text.ToArray();
                mended.AsSpan(range).Replace(Quote, (byte)'\'');
                continue;
            }

            isOpen = endsOpen;
        }

        return mended ?? text;
    }

    // A row may start with a spreadsheet's error value.
    private static bool StartsFullCell(ReadOnlySpan<byte> line, byte delimiter) =>
        line.StartsWith("#N/A"u8)
        || (
            line.IndexOf(delimiter) is > 0 and int end
            && !line[..end].Contains((byte)' ')
            && line[end - 1] is (byte)'!' or (byte)'?'
        );

    // Whether a line ends inside a quoted cell, and whether each closing quote ends its cell.
    private static (bool EndsOpen, bool IsSound) Scan(ReadOnlySpan<byte> line, byte delimiter, bool isOpen)
    {
        bool isSound = true,
            atStart = !isOpen,
            justClosed = false;
        foreach (byte next in line)
        {
            if (next == Quote && (isOpen || atStart || justClosed))
            {
                justClosed = isOpen;
                isOpen = !isOpen;
                atStart = false;
            }
            else if (!isOpen && (next == delimiter || (delimiter == ' ' && next == Tab)))
            {
                atStart = true;
                justClosed = false;
            }
            else if (!isOpen && next != ' ')
            {
                isSound &= !justClosed;
                atStart = justClosed = false;
            }
        }

        return (isOpen, isSound);
    }

    // If every line has as many tabs as the header, then no quotes hide a tab or a line break.
    private static bool HasLooseCell(ReadOnlySpan<byte> text)
    {
        int tabs = 0;
        bool hasLoose = false;
        foreach (Range range in text.SplitAny("\r\n"u8))
        {
            ReadOnlySpan<byte> line = text[range];
            if (line is [] or [(byte)'#', ..])
            {
                continue;
            }

            tabs = tabs == 0 ? line.Count(Tab) : tabs;
            if (line.Count(Tab) != tabs)
            {
                return false;
            }

            hasLoose |= tabs > 0 && line.Contains(Quote) && Scan(line, Tab, isOpen: false) is not (false, true);
        }

        return hasLoose;
    }

    private static ReadOnlyMemory<byte> Enclosed(ReadOnlySpan<byte> text)
    {
        var mended = new ArrayBufferWriter<byte>(text.Length + 1024);
        foreach (Range range in text.SplitAny("\t\r\n"u8))
        {
            ReadOnlySpan<byte> cell = text[range];
            if (cell.Contains(Quote) && Scan(cell, Tab, isOpen: false) is not (false, true))
            {
                foreach (Range part in cell.Split(Quote))
                {
                    mended.Write(part.Start.Value == 0 ? "\""u8 : "\"\""u8);
                    mended.Write(cell[part]);
                }

                mended.Write("\""u8);
            }
            else
            {
                mended.Write(cell);
            }

            mended.Write(text[range.End..Math.Min(text.Length, range.End.Value + 1)]);
        }

        return mended.WrittenMemory;
    }
}
