using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AutoModels.Numerics;
using BitMiracle.LibTiff.Classic;
using TiffImage = BitMiracle.LibTiff.Classic.Tiff;

namespace AutoModels.Data.Reading.Gis.Tiff;

/// <summary>Has LibTiff unpack the blocks that a window touches, and takes the wanted cells from them.</summary>
/// <param name="codes">Stored numbers that the user named as missing.</param>
internal sealed class TiffCells(string path, TiffLayout layout, TiffBand[] bands, RasterWindow window, double[] codes)
{
    private readonly double[][] values = Array.ConvertAll(bands, _ =>
        LargeArray.Uninitialised<double>((int)window.CellCount)
    );

    /// <summary>LibTiff's image of a stream. Its complaints would otherwise go to the console.</summary>
    public static TiffImage Open(Stream stream, string mode)
    {
        TiffImage.SetErrorHandler(Complaints.Instance);
        return TiffImage.ClientOpen("", mode, stream, new BorrowedStream())
            ?? throw new InvalidDataException("Its directory cannot be read");
    }

    /// <summary>Each band's values at the window's cells, with NaN for no data.</summary>
    public double[][] Read(Work work)
    {
        ConcurrentBag<Stream> streams = [];
        Decoder NewDecoder()
        {
            var stream = new BufferedStream(SourceFile.Open(path));
            streams.Add(stream);

            // "c" keeps a long strip whole, so that blocks are numbered as in the file.
            return new(Open(stream, "rc"), new byte[layout.RowBytes * (layout.IsTiled ? layout.BlockHeight : 1)]);
        }

        try
        {
            work.For("Reading cells", layout.BlockCount, NewDecoder, (block, decoder) =>
                ReadBlock(block, decoder, work)
            );
            return values;
        }
        finally
        {
            streams.ToList().ForEach(stream => stream.Dispose());
        }
    }

    [MethodImpl(Vectors.Hot)]
    private static void Widen<T>(ReadOnlySpan<byte> bytes, int stride, Span<double> cells)
        where T : unmanaged, INumber<T>
    {
        ReadOnlySpan<T> samples = MemoryMarshal.Cast<byte, T>(bytes);
        for (int cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] = double.CreateTruncating(samples[cell * stride]);
        }
    }

    private void ReadBlock(int block, Decoder decoder, Work work)
    {
        int plane = block / (layout.BlocksAcross * layout.BlocksDown);
        int top = block / layout.BlocksAcross % layout.BlocksDown * layout.BlockHeight;
        int left = block % layout.BlocksAcross * layout.BlockWidth;
        int last = window.LastRowIn(top, top + layout.BlockHeight, left, left + layout.BlockWidth);
        bool isStored = !layout.IsSparse(block);
        if (last >= 0 && isStored && layout.IsTiled)
        {
            Require(decoder.Image.ReadEncodedTile(block, decoder.Buffer, 0, decoder.Buffer.Length) >= 0, block);
        }

        // A strip is unpacked a row at a time, since one may hold the whole raster.
        for (int row = top; row <= last; row++)
        {
            work.CheckCancelled();
            if (isStored && !layout.IsTiled)
            {
                Require(decoder.Image.ReadScanline(decoder.Buffer, row, (short)plane), block);
            }

            int start = layout.IsTiled ? (row - top) * layout.RowBytes : 0;
            TakeRow(isStored ? decoder.Buffer.AsSpan(start, layout.RowBytes) : [], row, left, plane);
        }
    }

    private static void Require(bool wasRead, int block)
    {
        if (!wasRead)
        {
            throw new InvalidDataException($"Block {Phrase.Whole(block + 1)} of its cells cannot be unpacked");
        }
    }

    private void TakeRow(ReadOnlySpan<byte> bytes, int row, int left, int plane)
    {
        foreach (RasterWindow.Run run in window.RunsOf(row))
        {
            int first = Math.Max(run.Start, left);
            int count = Math.Min(run.End, left + layout.BlockWidth) - first;
            for (int sample = 0; count > 0 && sample < layout.SamplesPerCell; sample++)
            {
                TiffBand band = bands[plane + sample];
                Span<double> cells = values[plane + sample].AsSpan((int)run.Position + first - run.Start, count);
                if (bytes.IsEmpty)
                {
                    cells.Fill(band.NoData ?? 0);
                }
                else
                {
                    Widen(bytes[((((first - left) * layout.SamplesPerCell) + sample) * layout.SampleBytes)..], cells);
                }

                band.Decode(cells, codes);
            }
        }
    }

    private void Widen(ReadOnlySpan<byte> bytes, Span<double> cells)
    {
        Widening widen = layout.Type switch
        {
            TypeCode.Byte => Widen<byte>,
            TypeCode.SByte => Widen<sbyte>,
            TypeCode.UInt16 => Widen<ushort>,
            TypeCode.Int16 => Widen<short>,
            TypeCode.UInt32 => Widen<uint>,
            TypeCode.Int32 => Widen<int>,
            TypeCode.UInt64 => Widen<ulong>,
            TypeCode.Int64 => Widen<long>,
            TypeCode.Single => Widen<float>,
            _ => Widen<double>,
        };
        widen(bytes, layout.SamplesPerCell, cells);
    }

    private delegate void Widening(ReadOnlySpan<byte> bytes, int stride, Span<double> cells);

    private sealed record Decoder(TiffImage Image, byte[] Buffer);

    private sealed class BorrowedStream : TiffStream
    {
        public override void Close(object clientData) { }
    }

    // Each call's result says whether it failed.
    private sealed class Complaints : TiffErrorHandler
    {
        public static Complaints Instance { get; } = new();

        public override void ErrorHandler(TiffImage tif, string method, string format, params object[] args) { }

        public override void WarningHandler(TiffImage tif, string method, string format, params object[] args) { }
    }
}
