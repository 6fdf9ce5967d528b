using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using AutoModels.Numerics;

namespace AutoModels.Data;

/// <summary>Values of 0 and 1, kept as bits until they are first read. Drawing a map takes less time than finding memory for its doubles.</summary>
internal sealed class PackedPresences
{
    private readonly byte[] bits;
    private double[]? values;

    [MethodImpl(Vectors.Hot)]
    public PackedPresences(double[] presences)
    {
        (Length, bits) = (presences.Length, new byte[(presences.Length + 7) / 8]);
        for (int group = 0; group < Length / 8; group++)
        {
            bits[group] = (byte)Vector512.Equals(Vector512.Create(presences, 8 * group), Vector512<double>.One).ExtractMostSignificantBits();
        }

        for (int row = Length / 8 * 8; row < Length; row++)
        {
            bits[^1] |= (byte)((int)presences[row] << (row % 8));
        }
    }

    public int Length { get; }

    public double[] Values => values ??= Unpack();

    [MethodImpl(Vectors.Hot)]
    private double[] Unpack()
    {
        double[] unpacked = GC.AllocateUninitializedArray<double>(Length);
        for (int row = 0; row < unpacked.Length; row++)
        {
            unpacked[row] = (bits[row >> 3] >> (row & 7)) & 1;
        }

        return unpacked;
    }
}
