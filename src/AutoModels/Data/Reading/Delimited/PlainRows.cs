using System.Runtime.CompilerServices;
using AutoModels.Data.Reading.Cells;
using AutoModels.Numerics;

namespace AutoModels.Data.Reading.Delimited;

/// <summary>
/// Reads full rows that have no quotes, cutting each as its numbers are parsed. A large table is nearly all such rows.
/// </summary>
internal static class PlainRows
{
    /// <summary>Reads a block up to its first line of any other kind, and returns how far that was.</summary>
    /// <param name="lineOfRow">Each row's line is written here.</param>
    [MethodImpl(Vectors.Hot)]
    public static (int Bytes, int Lines) Read(RowBlock block, char separator, ColumnCells[] columns, int[] lineOfRow)
    {
        ReadOnlySpan<byte> rest = block.Bytes.Span;
        int rows = 0;
        while (rows < block.Capacity)
        {
            int length = rest.IndexOfAny((byte)'\n', (byte)'\r');
            if (length < 0 || !TryRead(rest[..length], separator, columns, block.FirstRow + rows))
            {
                break;
            }

            lineOfRow[block.FirstRow + rows] = block.FirstLine + rows;
            rows++;
            rest = rest[length..];
            rest = rest[(rest is [(byte)'\r', (byte)'\n', ..] ? 2 : 1)..];
        }

        block.RowCount = rows;
        return (block.Bytes.Length - rest.Length, rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryRead(ReadOnlySpan<byte> line, char separator, ColumnCells[] columns, int row)
    {
        int position = 0;
        CellForm seen = CellForm.Missing;
        foreach (ColumnCells column in columns)
        {
            CellForm form = NumberText.ReadNext(line, ref position, separator, out column.Values[row]);
            column.Forms[row] = form;
            seen |= form;
        }

        bool isFull = position == line.Length + 1;
        bool mayBeComment =
            columns[0].Forms[row] is CellForm.Word or CellForm.Missing && line.TrimStart((byte)' ') is [(byte)'#', ..];
        return isFull && seen != CellForm.Missing && !mayBeComment;
    }
}
