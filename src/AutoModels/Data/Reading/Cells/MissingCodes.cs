using AutoModels.Data.Columns;
using AutoModels.Numerics;

namespace AutoModels.Data.Reading.Cells;

/// <summary>
/// Values that stand for missing: those that the user named, and those that look as if they should be named.
/// </summary>
internal static class MissingCodes
{
    /// <summary>Blanks the cells that match a code as text.</summary>
    public static void BlankWords(ColumnCells column, IReadOnlyList<string> codes)
    {
        if (codes.Count == 0 || column.Texts is not { } texts)
        {
            return;
        }

        var words = new HashSet<string>(codes.Select(CellText.Clean), StringComparer.OrdinalIgnoreCase);
        for (int row = 0; row < texts.Length; row++)
        {
            if (texts[row] is { } text && words.Contains(CellText.Clean(text)))
            {
                texts[row] = null;
                column.Set(row, CellForm.Missing, double.NaN);
            }
        }

        column.Keep(texts.Length);
    }

    /// <summary>Blanks the cells that match a code as a number, so that -9999 also covers -9999.0.</summary>
    public static void BlankNumbers(ColumnCells column, IReadOnlyList<string> codes)
    {
        foreach (string code in codes)
        {
            double number = NumberText.Decimal(code) ?? double.NaN;
            for (int row = 0; row < column.Values.Length; row++)
            {
                if (column.Values[row] == number)
                {
                    column.Set(row, CellForm.Missing, double.NaN);
                }
            }
        }
    }

    /// <summary>The first row that holds a usual code far outside the column's other values, or -1.</summary>
    public static int FindLikely(double[] values)
    {
        (double low, double high) = Vectors.Range(values);
        if (Math.Max(high, -low) >= 1e15 && Extremes.Find(values) is >= 0 and int extreme)
        {
            return extreme;
        }

        if (
            low
                is -99
                    or -99.9
                    or -99.99
                    or -999
                    or -999.9
                    or -999.99
                    or -9999
                    or -9999.9
                    or -99999
                    or -999999
                    or -32767
                    or -32768
                    or -2147483648
                    or < -1e30
            && Vectors.Range(values, low).Low > low / 2
        )
        {
            return Array.IndexOf(values, low);
        }

        return
            high is 999 or 999.9 or 9999 or 9999.9 or 99999 or 999999 or 32767 or 65535 or > 1e30
            && Vectors.Range(values, high).High < high / 3
            ? Array.IndexOf(values, high)
            : -1;
    }
}
