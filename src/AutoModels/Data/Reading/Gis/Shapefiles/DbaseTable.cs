using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.Unicode;
using AutoModels.Data.Columns;
using AutoModels.Data.Shapes;

namespace AutoModels.Data.Reading.Gis.Shapefiles;

/// <summary>Reads a shapefile's .dbf: a list of fields, then a record of fixed width for each shape.</summary>
/// <param name="chosen">The encoding that the user named.</param>
/// <param name="codePage">The text of the .cpg file.</param>
internal sealed class DbaseTable(byte[] file, Encoding? chosen, string? codePage, List<string> warnings)
{
    private const int EntryBytes = 32;
    private const int LanguageAt = 29;
    private const byte Deleted = (byte)'*';

    /// <summary>Fills in the attributes, and returns the figures whose records are not marked as deleted.</summary>
    public List<RawGeometry> Read(List<RawGeometry> figures, Attributes attributes, Work work)
    {
        if (file.Length < EntryBytes)
        {
            throw new InvalidDataException("The .dbf has no header");
        }

        uint count = BinaryPrimitives.ReadUInt32LittleEndian(file.AsSpan(4));
        int start = BinaryPrimitives.ReadUInt16LittleEndian(file.AsSpan(8));
        int width = BinaryPrimitives.ReadUInt16LittleEndian(file.AsSpan(10));
        if (count != figures.Count || start + ((long)count * width) > file.Length)
        {
            throw new InvalidDataException(
                $"The .dbf does not hold one record for each of the {Phrase.Count(figures.Count, "shape")}"
            );
        }

        Encoding encoding = chosen ?? Declared() ?? Guessed(start);
        List<Field> fields = Fields(start, encoding);
        if (1 + fields.Sum(field => field.Width) > width)
        {
            throw new InvalidDataException("The fields of the .dbf are wider than its records");
        }

        List<RawGeometry> kept = [];
        for (int row = 0; row < count; row++)
        {
            work.CheckCancelled();
            int at = start + (row * width);
            if (file[at++] == Deleted)
            {
                continue;
            }

            foreach (Field field in fields)
            {
                attributes.Set(field.Name, Cell(field.Type, encoding.GetString(file, at, field.Width).Trim(' ', '\0')));
                at += field.Width;
            }

            attributes.EndRow();
            kept.Add(figures[row]);
        }

        return kept;
    }

    private static object? Cell(char type, string text) =>
        type switch
        {
            _ when text == "" => null,

            // Stars stand for a number that is missing, or too wide for its field.
            'N' or 'F' when text[0] == '*' => null,
            'N' or 'F' when long.TryParse(text, CultureInfo.InvariantCulture, out long whole) => whole,
            'N' or 'F' when double.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out double number) =>
                number,
            'L' => text == "?" ? null : "TtYy".Contains(text[0], StringComparison.Ordinal),
            'D' when text.Length == 8 => text == "00000000" ? null : $"{text[..4]}-{text[4..6]}-{text[6..]}",
            _ => text,
        };

    private static Encoding? OfCodePage(int number) =>
        number switch
        {
            65001 => Encoding.UTF8,
            28591 => Encoding.Latin1,
            _ => number is > 0 and < 65536 ? CodePagesEncodingProvider.Instance.GetEncoding(number) : null,
        };

    private List<Field> Fields(int end, Encoding encoding)
    {
        List<Field> fields = [];
        HashSet<string> taken = [];
        for (int at = EntryBytes; at + EntryBytes <= end && file[at] != '\r'; at += EntryBytes)
        {
            string name = encoding.GetString(file, at, 11).Split('\0')[0];
            fields.Add(new(Column.FreeName(name, taken), (char)file[at + 11], file[at + 16]));
        }

        return fields;
    }

    // People write UTF-8, 1252, ANSI 1251, CP932, ISO-8859-2, 88592 and Big5.
    private Encoding? Declared()
    {
        if (codePage is null)
        {
            return null;
        }

        string digits = string.Concat(codePage.Where(char.IsAsciiDigit));
        bool isIso = digits.StartsWith("8859", StringComparison.Ordinal);
        _ = int.TryParse(isIso ? digits[4..] : digits, out int number);
        Encoding? encoding = codePage.StartsWith("UTF", StringComparison.OrdinalIgnoreCase)
            ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? OfCodePage(isIso ? 28590 + number : number);
        if (encoding is null)
        {
            warnings.Add(
                $"The .cpg names the encoding '{codePage}', which is not known. If text is garbled, give -Encoding."
            );
        }

        return encoding;
    }

    // Text that is valid UTF-8 is almost never anything else. Otherwise the header's language byte has a say.
    private Encoding Guessed(int start)
    {
        bool namesAreUtf8 = Fields(start, Encoding.UTF8)
            .TrueForAll(field => !field.Name.Contains('\uFFFD', StringComparison.Ordinal));
        int number = file[LanguageAt] switch
        {
            _ when namesAreUtf8 && Utf8.IsValid(file.AsSpan(start)) => 65001,
            0x01 => 437,
            0x02 => 850,
            0x13 or 0x7B => 932,
            0x4D or 0x7A => 936,
            0x4E or 0x79 => 949,
            0x4F or 0x78 => 950,
            0x64 => 852,
            0x26 or 0x65 => 866,
            0x7C => 874,
            0xC8 => 1250,
            0xC9 => 1251,
            0xCA => 1254,
            0xCB => 1253,
            _ => 1252,
        };
        return OfCodePage(number)!;
    }

    private sealed record Field(string Name, char Type, int Width);
}
