using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AutoModels.Numerics;

namespace AutoModels.Data.Reading.Gis.Tiff;

/// <summary>One row of a strip or tile, from its unpacked bytes to its numbers.</summary>
internal sealed class TiffRow(TiffLayout layout)
{
    private readonly byte[] bytes = new byte[layout.RowBytes];
    private readonly byte[] planes = new byte[layout.Predictor == Predictor.FloatingPoint ? layout.RowBytes : 0];

    private delegate void Widening(ReadOnlySpan<byte> bytes, int stride, Span<double> cells);

    public void ReadFrom(Unpacker block)
    {
        if (layout.Predictor == Predictor.FloatingPoint)
        {
            block.Fill(planes);
            Accumulate<byte>(planes, layout.SamplesPerCell);
            JoinPlanes(planes, bytes, layout.SampleBytes);
            return;
        }

        block.Fill(bytes);
        for (int at = 0; layout.IsBigEndian && at < bytes.Length; at += layout.SampleBytes)
        {
            bytes.AsSpan(at, layout.SampleBytes).Reverse();
        }

        if (layout.Predictor == Predictor.Horizontal)
        {
            Action<byte[], int> accumulate = layout.SampleBytes switch
            {
                1 => Accumulate<byte>,
                2 => Accumulate<ushort>,
                4 => Accumulate<uint>,
                _ => Accumulate<ulong>,
            };
            accumulate(bytes, layout.SamplesPerCell);
        }
    }

    /// <summary>One band's numbers, from a column of the block onwards.</summary>
    public void CopyTo(Span<double> cells, int column, int sample)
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
        widen(
            bytes.AsSpan(((column * layout.SamplesPerCell) + sample) * layout.SampleBytes),
            layout.SamplesPerCell,
            cells
        );
    }

    // A predictor stores each sample as its difference from the one to its left.
    [MethodImpl(Vectors.Hot)]
    private static void Accumulate<T>(byte[] row, int stride)
        where T : unmanaged, IBinaryInteger<T>
    {
        Span<T> samples = MemoryMarshal.Cast<byte, T>(row.AsSpan());
        for (int sample = stride; sample < samples.Length; sample++)
        {
            samples[sample] += samples[sample - stride];
        }
    }

    // The predictor for floats stores every sample's highest byte, then every second byte, and so on.
    [MethodImpl(Vectors.Hot)]
    private static void JoinPlanes(byte[] planes, byte[] row, int sampleBytes)
    {
        int from = 0;
        for (int place = sampleBytes - 1; place >= 0; place--)
        {
            for (int to = place; to < row.Length; to += sampleBytes)
            {
                row[to] = planes[from++];
            }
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
}
