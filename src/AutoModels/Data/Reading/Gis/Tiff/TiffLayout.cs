namespace AutoModels.Data.Reading.Gis.Tiff;

internal enum Packing
{
    None,
    Lzw,
    Deflate,
    PackBits,
}

internal enum Predictor
{
    None = 1,
    Horizontal = 2,
    FloatingPoint = 3,
}

/// <summary>How a TIFF's cells are stored: their type, and the strips or tiles that they are packed in.</summary>
internal sealed class TiffLayout
{
    private const int MostRowBytes = 1 << 26;

    // No method packs tighter than this, so a block that would have to is not what its header says.
    private const int TightestPacking = 4096;
    private readonly double[] offsets;
    private readonly double[] lengths;

    public TiffLayout(TiffDirectory tags, int width, int height, string name)
    {
        Bands = (int)tags.Number(Tag.SamplesPerPixel, 1);
        IsTiled = tags.Has(Tag.TileWidth);
        BlockWidth = (int)Math.Min(int.MaxValue, IsTiled ? tags.Number(Tag.TileWidth, 0) : width);
        BlockHeight = (int)(
            IsTiled ? tags.Number(Tag.TileHeight, 0) : Math.Min(height, tags.Number(Tag.RowsPerStrip, height))
        );
        if (Bands is < 1 or > Limits.Columns || BlockWidth < 1 || BlockHeight < 1)
        {
            throw new InvalidDataException("Its bands or blocks have no size");
        }

        Packing = PackingOf(tags, name);
        Predictor = Packing is Packing.Lzw or Packing.Deflate
            ? (Predictor)tags.Number(Tag.Predictor, 1)
            : Predictor.None;
        if (!Enum.IsDefined(Predictor))
        {
            throw new InvalidDataException("Its predictor is of no known kind");
        }

        IsBigEndian = tags.IsBigEndian;
        SampleBytes = (int)tags.Number(Tag.BitsPerSample, 1) / 8;
        Type = TypeOf(tags) ?? throw Unreadable(name, "cells of a kind that is not read", "-ot Float32");
        Planes = tags.Number(Tag.PlanarConfiguration, 1) == 2 ? Bands : 1;
        BlocksAcross = ((width - 1) / BlockWidth) + 1;
        BlocksDown = ((height - 1) / BlockHeight) + 1;
        offsets = tags.Numbers(IsTiled ? Tag.TileOffsets : Tag.StripOffsets);
        lengths = tags.Numbers(IsTiled ? Tag.TileByteCounts : Tag.StripByteCounts);
        if (offsets.Length != (double)BlocksAcross * BlocksDown * Planes || lengths.Length != offsets.Length)
        {
            throw new InvalidDataException("Its blocks do not cover its width and height");
        }

        if ((double)BlockWidth * SamplesPerCell * SampleBytes > MostRowBytes)
        {
            throw Unreadable(name, "rows that are too long to read", "-co TILED=YES");
        }
    }

    public Packing Packing { get; }

    public Predictor Predictor { get; }

    public bool IsBigEndian { get; }

    public int Bands { get; }

    /// <summary>The number of bands if each has blocks of its own, and 1 if they are interleaved.</summary>
    public int Planes { get; }

    public bool IsTiled { get; }

    public int BlockWidth { get; }

    public int BlockHeight { get; }

    public int BlocksAcross { get; }

    public int BlocksDown { get; }

    public TypeCode Type { get; }

    public int SampleBytes { get; }

    public int SamplesPerCell => Bands / Planes;

    public int RowBytes => BlockWidth * SamplesPerCell * SampleBytes;

    public int BlockCount => offsets.Length;

    /// <summary>A number as it would be after a trip through a cell.</summary>
    public double AsStored(double value) => Type == TypeCode.Single ? (float)value : value;

    public long OffsetOf(int block) => (long)offsets[block];

    /// <summary>Whether a block was left out of the file, because it has no data.</summary>
    public bool IsSparse(int block) => lengths[block] == 0 && offsets[block] == 0;

    /// <summary>Checks that every block is in the file, and could hold its cells.</summary>
    public void CheckBlocks(long fileLength, int height)
    {
        for (int block = 0; block < BlockCount; block++)
        {
            int rows = IsTiled ? BlockHeight : Math.Min(BlockHeight, height - (block % BlocksDown * BlockHeight));
            bool isThere = offsets[block] > 0 && lengths[block] > 0 && offsets[block] + lengths[block] <= fileLength;
            double room = (Packing == Packing.None ? 1 : TightestPacking) * lengths[block];
            if (!IsSparse(block) && !(isThere && (double)rows * RowBytes <= room))
            {
                throw new InvalidDataException($"Block {Phrase.Whole(block + 1)} of its cells is not all there");
            }
        }
    }

    private static AutoModelsException Unreadable(string name, string what, string option) =>
        Errors.Unsupported(
            "UnsupportedFormat",
            $"The GeoTIFF {name} has {what}. Convert it with gdal_translate {option}."
        );

    private static Packing PackingOf(TiffDirectory tags, string name)
    {
        AutoModelsException Refusal(string method) =>
            Unreadable(name, $"cells compressed by {method}, which is not read", "-co COMPRESS=DEFLATE");
        return tags.Number(Tag.Compression, 1) switch
        {
            1 => Packing.None,
            5 => Packing.Lzw,
            8 or 32946 => Packing.Deflate,
            32773 => Packing.PackBits,
            50000 => throw Refusal("ZSTD"),
            34887 => throw Refusal("LERC"),
            34925 => throw Refusal("LZMA"),
            6 or 7 => throw Refusal("JPEG"),
            var other => throw Refusal($"method {Phrase.Exact(other)}"),
        };
    }

    private static TypeCode? TypeOf(TiffDirectory tags) =>
        (tags.Number(Tag.SampleFormat, 1), tags.Number(Tag.BitsPerSample, 1)) switch
        {
            (1, 8) => TypeCode.Byte,
            (1, 16) => TypeCode.UInt16,
            (1, 32) => TypeCode.UInt32,
            (1, 64) => TypeCode.UInt64,
            (2, 8) => TypeCode.SByte,
            (2, 16) => TypeCode.Int16,
            (2, 32) => TypeCode.Int32,
            (2, 64) => TypeCode.Int64,
            (3, 32) => TypeCode.Single,
            (3, 64) => TypeCode.Double,
            _ => null,
        };
}
