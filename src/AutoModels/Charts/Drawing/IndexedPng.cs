using System.Buffers.Binary;
using System.IO.Compression;
using AutoModels.Numerics;

namespace AutoModels.Charts.Drawing;

/// <summary>A compressed PNG of one byte a pixel.</summary>
internal static class IndexedPng
{
    /// <param name="pixels">Rows from the top. 0 is transparent, and k is colour k − 1.</param>
    public static byte[] Encode(byte[] pixels, int width, IReadOnlyList<string> colours)
    {
        const byte BitDepth = 8,
            IndexedColour = 3,
            NoFilter = 0;
        using var rows = new MemoryStream();
        using (var deflate = new ZLibStream(rows, CompressionLevel.Optimal))
        {
            for (int start = 0; start < pixels.Length; start += width)
            {
                deflate.WriteByte(NoFilter);
                deflate.Write(pixels, start, width);
            }
        }

        return
        [
            0x89,
            .. "PNG\r\n\u001a\n"u8,
            .. Chunk([
                .. "IHDR"u8,
                .. BigEndian((uint)width),
                .. BigEndian((uint)(pixels.Length / width)),
                BitDepth,
                IndexedColour,
                0,
                0,
                0,
            ]),
            .. Chunk([.. "PLTE"u8, .. colours.Prepend(Palette.Paper).SelectMany(Palette.Channels)]),
            .. Chunk([.. "tRNS"u8, 0]),
            .. Chunk([.. "IDAT"u8, .. rows.ToArray()]),
            .. Chunk([.. "IEND"u8]),
        ];
    }

    private static byte[] Chunk(byte[] typeAndData) =>
        [.. BigEndian((uint)typeAndData.Length - 4), .. typeAndData, .. BigEndian(Crc32.Of(typeAndData))];

    private static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
