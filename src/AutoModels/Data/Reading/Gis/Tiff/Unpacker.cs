using System.IO.Compression;
using System.Runtime.CompilerServices;
using AutoModels.Numerics;

namespace AutoModels.Data.Reading.Gis.Tiff;

/// <summary>Unpacks one strip or tile a row at a time, since one strip may hold a whole raster.</summary>
internal abstract class Unpacker(Stream file) : IDisposable
{
    private readonly byte[] packed = new byte[1 << 13];
    private int position;
    private int length;

    /// <param name="file">At the start of the block.</param>
    public static Unpacker Of(Packing packing, Stream file) =>
        packing switch
        {
            Packing.None => new Plain(file),
            Packing.Lzw => new Lzw(file),
            Packing.PackBits => new PackBits(file),
            _ => new Deflate(file),
        };

    public abstract void Fill(Span<byte> row);

    /// <summary>Tests the block's checksum, if it has one and at most this many bytes are left.</summary>
    public virtual void Verify(long bytesLeft) { }

    public virtual void Dispose() { }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int NextByte()
    {
        if (position == length)
        {
            length = file.ReadAtLeast(packed, 1);
            position = 0;
        }

        return packed[position++];
    }

    private sealed class Plain(Stream file) : Unpacker(Stream.Null)
    {
        public override void Fill(Span<byte> row) => file.ReadExactly(row);
    }

    private sealed class Deflate(Stream file) : Unpacker(Stream.Null)
    {
        private const int MostBytesToVerify = 1 << 22;
        private readonly ZLibStream unpacked = new(file, CompressionMode.Decompress, leaveOpen: true);

        public override void Fill(Span<byte> row) => unpacked.ReadExactly(row);

        public override void Verify(long bytesLeft)
        {
            if (bytesLeft <= MostBytesToVerify)
            {
                _ = unpacked.ReadAtLeast(new byte[bytesLeft + 1], (int)bytesLeft + 1, throwOnEndOfStream: false);
            }
        }

        public override void Dispose()
        {
            unpacked.Dispose();
            base.Dispose();
        }
    }

    // A count n is followed by n + 1 bytes, or if it is negative by one byte that stands 1 − n times.
    private sealed class PackBits(Stream file) : Unpacker(file)
    {
        private int left;
        private int repeated;

        public override void Fill(Span<byte> row)
        {
            foreach (ref byte value in row)
            {
                while (left == 0)
                {
                    int count = (sbyte)NextByte();
                    left = count == sbyte.MinValue ? 0 : Math.Abs(count) + 1;
                    repeated = count < 0 && left > 0 ? NextByte() : -1;
                }

                value = (byte)(repeated < 0 ? NextByte() : repeated);
                left--;
            }
        }
    }

    // Each code names an earlier string plus one byte. TIFF's codes grow from 9 bits to 12, one code early.
    private sealed class Lzw(Stream file) : Unpacker(file)
    {
        private const int Clear = 256;
        private const int FirstFree = 258;
        private const int Codes = 4096;
        private readonly short[] prefix = new short[Codes];
        private readonly byte[] suffix = new byte[Codes];

        // The string that is being given out, which is spelt from its end.
        private readonly byte[] spelt = new byte[Codes];
        private int start = Codes;
        private byte firstByte;
        private int previous = -1;
        private int free = FirstFree;
        private int bits;
        private int bitCount;

        [MethodImpl(Vectors.Hot)]
        public override void Fill(Span<byte> row)
        {
            for (int at = 0; at < row.Length; )
            {
                int from = start < Codes ? start : SpellNext();
                while (from < Codes && at < row.Length)
                {
                    row[at++] = spelt[from++];
                }

                start = from;
            }
        }

        // Returns where the string starts.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private int SpellNext()
        {
            int from = Codes;
            int code;
            while ((code = NextCode()) == Clear)
            {
                free = FirstFree;
                previous = -1;
            }

            if (code == Clear + 1 || code > free || (code == free && previous < 0))
            {
                throw new InvalidDataException("Its compressed cells make no sense");
            }

            // A code may name the very string that it is about to define.
            int link = code == free ? previous : code;
            if (code == free)
            {
                spelt[--from] = firstByte;
            }

            for (; link >= FirstFree; link = prefix[link])
            {
                spelt[--from] = suffix[link];
            }

            firstByte = (byte)link;
            spelt[--from] = firstByte;
            if (previous >= 0 && free < Codes)
            {
                prefix[free] = (short)previous;
                suffix[free] = firstByte;
                free++;
            }

            previous = code;
            return from;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private int NextCode()
        {
            int width = Math.Min(12, int.Log2(free + 1) + 1);
            for (; bitCount < width; bitCount += 8)
            {
                bits = (bits << 8) | NextByte();
            }

            bitCount -= width;
            return (bits >> bitCount) & ((1 << width) - 1);
        }
    }
}
