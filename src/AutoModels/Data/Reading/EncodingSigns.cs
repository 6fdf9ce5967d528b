using System.Text;

namespace AutoModels.Data.Reading;

/// <summary>What the bytes of a file show of its encoding.</summary>
internal static class EncodingSigns
{
    /// <summary>UTF-16 or UTF-32, by its mark or its zero bytes, or else null.</summary>
    public static Encoding? Wide(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [>= 9, 0, >= 9, 0, >= 9, 0, >= 9, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, >= 9, 0, >= 9, 0, >= 9, 0, >= 9, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    // Western words have an accent here and there. Other scripts, and UTF-8 itself, have runs of high bytes.
    public static int FirstUnwestern(ReadOnlySpan<byte> bytes)
    {
        for (int at = 0; at + 2 < bytes.Length; at++)
        {
            if (
                bytes[at] >= 0x80
                && bytes[at + 1] >= 0x80
                && (bytes[at + 2] >= 0x80 || (bytes[at] is 0xC2 or 0xC3 && bytes[at + 1] < 0xC0))
            )
            {
                return at;
            }
        }

        return -1;
    }
}
