using System.Runtime.CompilerServices;
using AutoModels.Numerics;

namespace AutoModels.Data.Columns;

/// <summary>
/// Values of 0 and 1, kept as bits until they are first read. Drawing a map takes less time than finding memory for its
/// doubles.
/// </summary>
/// <param name="bitOfRow">Where each row's bit lies, counting from the lowest bit of the first word.</param>
internal sealed class PackedPresences(ushort[] words, int[] bitOfRow)
{
    private double[]? values;

    public int Length => bitOfRow.Length;

    public double[] Values => values ??= Unpack();

    [MethodImpl(Vectors.Hot)]
    private double[] Unpack()
    {
        double[] unpacked = LargeArray.Uninitialised<double>(Length);
        for (int row = 0; row < unpacked.Length; row++)
        {
            unpacked[row] = (words[bitOfRow[row] >> 4] >> (bitOfRow[row] & 15)) & 1;
        }

        return unpacked;
    }
}
