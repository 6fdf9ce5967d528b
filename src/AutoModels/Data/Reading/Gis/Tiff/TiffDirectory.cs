using System.Text;

namespace AutoModels.Data.Reading.Gis.Tiff;

/// <summary>The tags that a GeoTIFF needs, by their numbers.</summary>
internal enum Tag
{
    SubfileType = 254,
    Width = 256,
    Height = 257,
    BitsPerSample = 258,
    Compression = 259,
    StripOffsets = 273,
    SamplesPerPixel = 277,
    RowsPerStrip = 278,
    StripByteCounts = 279,
    PlanarConfiguration = 284,
    Predictor = 317,
    TileWidth = 322,
    TileHeight = 323,
    TileOffsets = 324,
    TileByteCounts = 325,
    ExtraSamples = 338,
    SampleFormat = 339,
    PixelScale = 33550,
    TiePoints = 33922,
    Transformation = 34264,
    GeoKeys = 34735,
    GeoDoubles = 34736,
    GeoText = 34737,
    GdalMetadata = 42112,
    GdalNoData = 42113,
}

/// <summary>
/// The tags of a TIFF's first image. Each is checked against the file's length before memory is spent on it.
/// </summary>
internal sealed class TiffDirectory
{
    private const int MostTagBytes = 1 << 27;
    private const int MostImages = 100;
    private const int MaskFlag = 4;
    private readonly Dictionary<Tag, (int Type, byte[] Bytes)> entries = [];
    private readonly Stream stream;

    private TiffDirectory(Stream stream)
    {
        this.stream = stream;
        IsBigEndian = Bytes(0, 1)[0] == 'M';
    }

    public bool IsBigEndian { get; }

    /// <summary>Whether a later image in the file says which cells of the first have no data.</summary>
    public bool HasMask { get; private set; }

    /// <summary>Null if the file ends before its first directory.</summary>
    public static TiffDirectory? Read(Stream stream)
    {
        var directory = new TiffDirectory(stream);
        int pointerBytes = directory.WholeAt(2, 2) == 42 ? 4 : 8;
        long start = stream.Length < 16 ? 0 : directory.WholeAt(pointerBytes, pointerBytes);
        if (start < 8 || start >= stream.Length)
        {
            return null;
        }

        int countBytes = pointerBytes == 4 ? 2 : 8;
        long count = directory.WholeAt(start, countBytes);
        for (long entry = 0; entry < count; entry++)
        {
            directory.ReadEntry(start + countBytes + (entry * (4 + (2 * pointerBytes))), pointerBytes);
        }

        directory.HasMask = directory.FindMask(start, countBytes, pointerBytes);
        return directory;
    }

    public bool Has(Tag tag) => entries.ContainsKey(tag);

    /// <summary>A tag's values, or none if it is absent.</summary>
    public double[] Numbers(Tag tag)
    {
        if (!entries.TryGetValue(tag, out (int Type, byte[] Bytes) entry))
        {
            return [];
        }

        int size = SizeOf(entry.Type);
        double[] numbers = new double[entry.Bytes.Length / size];
        for (int i = 0; i < numbers.Length; i++)
        {
            long bits = Whole(entry.Bytes.AsSpan(i * size, size));
            numbers[i] = entry.Type == 12 ? BitConverter.Int64BitsToDouble(bits) : bits;
        }

        return numbers;
    }

    public double Number(Tag tag, double otherwise) => Numbers(tag) is [var first, ..] ? first : otherwise;

    public string Text(Tag tag) => Encoding.UTF8.GetString(entries.GetValueOrDefault(tag).Bytes ?? []).TrimEnd('\0');

    private static int SizeOf(int type) =>
        type switch
        {
            1 or 2 or 6 or 7 => 1,
            3 or 8 => 2,
            4 or 9 or 11 or 13 => 4,
            5 or 10 or 12 or 16 or 17 or 18 => 8,
            _ => throw new InvalidDataException("A tag is of no known type"),
        };

    // Tags are sorted, so an image's kind comes first. The images that follow are not needed, and may be cut short.
    private bool FindMask(long start, int countBytes, int pointerBytes)
    {
        int entryBytes = 4 + (2 * pointerBytes);
        bool IsThere(long at, int length) => at >= 8 && at <= stream.Length - length;
        for (int image = 0; image < MostImages && IsThere(start, countBytes + entryBytes); image++)
        {
            long first = start + countBytes;
            if ((Tag)WholeAt(first, 2) == Tag.SubfileType && (WholeAt(first + 4 + pointerBytes, 4) & MaskFlag) != 0)
            {
                return true;
            }

            long end = first + (WholeAt(start, countBytes) * entryBytes);
            start = IsThere(end, pointerBytes) ? WholeAt(end, pointerBytes) : 0;
        }

        return false;
    }

    private void ReadEntry(long at, int pointerBytes)
    {
        var tag = (Tag)WholeAt(at, 2);
        int type = (int)WholeAt(at + 2, 2);
        double length = (double)WholeAt(at + 4, pointerBytes) * SizeOf(type);
        long valueAt = at + 4 + pointerBytes;
        if (
            !entries.TryAdd(
                tag,
                (type, Bytes(length <= pointerBytes ? valueAt : WholeAt(valueAt, pointerBytes), length))
            )
        )
        {
            throw new InvalidDataException("A tag is repeated");
        }
    }

    private byte[] Bytes(long start, double length)
    {
        if (start < 0 || length is < 0 or > MostTagBytes || start + length > stream.Length)
        {
            throw new InvalidDataException("A tag lies past the end of the file");
        }

        byte[] bytes = new byte[(int)length];
        stream.Position = start;
        stream.ReadExactly(bytes);
        return bytes;
    }

    private long WholeAt(long start, int length) => Whole(Bytes(start, length));

    private long Whole(ReadOnlySpan<byte> bytes)
    {
        long value = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            value = (value << 8) | bytes[IsBigEndian ? i : bytes.Length - 1 - i];
        }

        return value;
    }
}
