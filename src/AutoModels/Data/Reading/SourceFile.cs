using System.Text;
using System.Text.Unicode;
using AutoModels.Data.Reading.Delimited;
using AutoModels.Data.Reading.Workbooks;
using AutoModels.Numerics;

namespace AutoModels.Data.Reading;

/// <summary>
/// A file's content as UTF-8 text, whatever it was saved in. A workbook's sheet becomes comma-separated text.
/// </summary>
internal sealed class SourceFile
{
    private const int BlockBytes = 1 << 16;

    private SourceFile(string path) => Path = path;

    public string Path { get; }

    public string Name => System.IO.Path.GetFileName(Path);

    public ReadOnlyMemory<byte> Text { get; private set; }

    /// <summary>The delimiter, if the user or the file itself gave it.</summary>
    public char? Delimiter { get; private set; }

    /// <summary>Whether the text was made from a sheet.</summary>
    public bool IsWorkbook { get; private set; }

    /// <summary>Doubts raised so far. Readers add theirs.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Opens a file, though a spreadsheet may have it open for writing.</summary>
    public static FileStream Open(string path)
    {
        var stream = new FileStream(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            bufferSize: 0
        );
        if (stream.CanSeek)
        {
            return stream;
        }

        stream.Dispose();
        throw Errors.BadArgument(
            "NotAFilePath",
            $"{System.IO.Path.GetFileName(path)} is a pipe or a device. "
                + "Save its content to a file, or pipe rows to ConvertTo-SpatialData."
        );
    }

    public static SourceFile Load(string path, ReadOptions options, Work work)
    {
        var file = new SourceFile(path) { Delimiter = options.Delimiter };
        using FileStream stream = Open(path);
        if (stream.Length > Limits.FileBytes)
        {
            throw Errors.OverLimit(
                "FileTooLarge",
                $"{file.Name} is over the limit of {Phrase.Count(Limits.FileBytes, "byte")}. Split it, "
                    + "or leave out columns."
            );
        }

        byte[] block = new byte[BlockBytes];
        ReadOnlySpan<byte> head = block.AsSpan(0, stream.ReadAtLeast(block, block.Length, throwOnEndOfStream: false));
        stream.Position = 0;
        if (Workbook.IsOne(head))
        {
            file.Text = Workbook.SheetAsText(stream, file, options, work);
            file.Delimiter = ',';
            file.IsWorkbook = true;
            return file;
        }

        Encoding? wide = EncodingSigns.Wide(head);
        BinaryFormats.Refuse(
            head,
            file.Name,
            isWide: wide is not null || options.Encoding is UnicodeEncoding or UTF32Encoding
        );
        if (options.Sheet is not null)
        {
            throw Errors.Conflict($"-Sheet is for Excel workbooks, and {file.Name} is text. Leave it out.");
        }

        if (stream.Length > Limits.LineBytes)
        {
            file.CheckLines(stream, block, work);
        }

        byte[] bytes = LargeArray.Uninitialised<byte>((int)stream.Length);
        stream.ReadExactly(bytes);
        file.Text = file.Decode(
            bytes,
            bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble) && options.Encoding is null
                ? null
                : wide ?? options.Encoding,
            work
        );
        file.TakePreamble();
        return file;
    }

    /// <summary>The same file with other text, whose lines must keep their numbers.</summary>
    public SourceFile WithText(string text)
    {
        var copy = (SourceFile)MemberwiseClone();
        copy.Text = Encoding.UTF8.GetBytes(text);
        return copy;
    }

    public SourceFile WithDelimiter(char delimiter)
    {
        var copy = (SourceFile)MemberwiseClone();
        copy.Delimiter = delimiter;
        return copy;
    }

    /// <summary>The line, from 1, that a byte is on.</summary>
    public static int LineAt(ReadOnlySpan<byte> text, int offset) => 1 + LineBreaks(text[..offset]);

    public static int LineBreaks(ReadOnlySpan<byte> text) =>
        text.Count((byte)'\n') + (text.Count((byte)'\r') is > 0 and int returns ? returns - text.Count("\r\n"u8) : 0);

    // Goes through the file in blocks, so that one past a limit is refused before it is held in memory.
    private void CheckLines(FileStream stream, byte[] block, Work work)
    {
        long feeds = 0,
            returns = 0,
            unbroken = 0;
        for (int length; (length = stream.Read(block)) > 0; )
        {
            work.CheckCancelled();
            ReadOnlySpan<byte> bytes = block.AsSpan(0, length);
            int first = bytes.IndexOfAny((byte)'\n', (byte)'\r');
            if (unbroken + (first < 0 ? length : first) > Limits.LineBytes)
            {
                throw Errors.OverLimit(
                    "LineTooLong",
                    $"Line {Math.Max(feeds, returns) + 1} of {Name} is over the limit of "
                        + $"{Phrase.Count(Limits.LineBytes, "byte")}. A table has one line for each site."
                );
            }

            unbroken = first < 0 ? unbroken + length : length - 1 - bytes.LastIndexOfAny((byte)'\n', (byte)'\r');
            (feeds, returns) = (feeds + bytes.Count((byte)'\n'), returns + bytes.Count((byte)'\r'));
            if (Math.Max(feeds, returns) > Limits.Rows + 1)
            {
                throw Errors.OverLimit(
                    "TooManyRows",
                    $"{Name} is over the limit of {Phrase.Count(Limits.Rows, "row")}. Split it, or use coarser cells."
                );
            }
        }

        stream.Position = 0;
    }

    private byte[] Decode(byte[] bytes, Encoding? encoding, Work work)
    {
        if (encoding is null or UTF8Encoding && Utf8.IsValid(bytes))
        {
            work.Note($"{Name} is UTF-8.");
            return bytes;
        }

        if (encoding is UTF8Encoding || (encoding is null && bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble)))
        {
            Utf8.ToUtf16(bytes, new char[bytes.Length], out int valid, out _, replaceInvalidSequences: false);
            throw Errors.BadData(
                "WrongEncoding",
                $"Line {LineAt(bytes, valid)} of {Name} is not UTF-8. "
                    + "Retype its accented letters, or name the file's code page with -Encoding."
            );
        }

        if (encoding is null && EncodingSigns.FirstUnwestern(bytes) is >= 0 and int odd)
        {
            Warnings.Add(
                $"{Name} is not UTF-8 and was read as Windows-1252, "
                    + $"but the text on line {LineAt(bytes, odd)} looks like another encoding. "
                    + "If it is garbled, name the code page with -Encoding."
            );
        }

        encoding ??= CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        work.Note($"{Name} is {encoding.WebName}.");
        return bytes.Length <= Limits.FileBytes / 3
            ? Encoding.Convert(encoding, Encoding.UTF8, bytes)
            : throw Errors.OverLimit(
                "FileTooLarge",
                $"{Name} is over the limit of {Phrase.Count(Limits.FileBytes / 3, "byte")} for {encoding.WebName}. "
                    + "Save it as UTF-8."
            );
    }

    // The line break after Excel's "sep=;" stays, so that lines keep their numbers.
    private void TakePreamble()
    {
        while (Text.Span.StartsWith(Encoding.UTF8.Preamble))
        {
            Text = Text[Encoding.UTF8.Preamble.Length..];
        }

        ReadOnlySpan<byte> line = Text.Span.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int end
            ? Text.Span[..end]
            : [];
        ReadOnlySpan<byte> hint = line.Trim((byte)'"');
        if (hint.Length >= 5 && Ascii.EqualsIgnoreCase(hint[..4], "sep="u8) && DelimitedText.CanDelimit((char)hint[4]))
        {
            Delimiter ??= (char)hint[4];
            Text = Text[line.Length..];
        }
    }
}
