namespace AutoModels.Numerics;

/// <summary>The checksum of zip and PNG files.</summary>
internal static class Crc32
{
    private static readonly uint[] OfByte = [.. Enumerable.Range(0, 256).Select(value => Remainder((uint)value))];

    /// <param name="earlier">The checksum of the bytes that came before these.</param>
    public static uint Of(ReadOnlySpan<byte> bytes, uint earlier = 0)
    {
        uint crc = ~earlier;
        foreach (byte value in bytes)
        {
            crc = OfByte[(byte)(crc ^ value)] ^ (crc >> 8);
        }

        return ~crc;
    }

    private static uint Remainder(uint value)
    {
        for (int bit = 0; bit < 8; bit++)
        {
            value = (value >> 1) ^ ((value & 1) * 0xEDB88320);
        }

        return value;
    }
}
