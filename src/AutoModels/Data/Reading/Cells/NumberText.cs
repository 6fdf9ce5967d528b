using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using AutoModels.Numerics;

namespace AutoModels.Data.Reading.Cells;

/// <summary>What a cell looks like, and so what it says about the file's decimal mark.</summary>
[Flags]
internal enum CellForm : byte
{
    Missing = 0,

    /// <summary>The same number under either mark: 12 or 1E-3.</summary>
    Plain = 1,

    /// <summary>Digits that a number would not keep: 007, or more than 15 of them.</summary>
    Code = 2,

    /// <summary>A number only if the mark is a point: 12.5 or 1,234,567.</summary>
    Point = 4,

    /// <summary>A number only if the mark is a comma: 12,5 or 1.234.567.</summary>
    Comma = 8,

    /// <summary>1.234, which is valued as a decimal until the mark is known.</summary>
    PointOrThousands = 16,

    /// <summary>1,234, which is valued as a decimal until the mark is known.</summary>
    CommaOrThousands = 32,

    Word = 64,
}

/// <summary>Reads a number as people write it, without yet knowing the decimal mark.</summary>
internal static class NumberText
{
    private const int ExactDigits = 15,
        LongestNumber = 400;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

    /// <param name="value">NaN for a word or a missing value.</param>
    public static CellForm Read(ReadOnlySpan<byte> cell, out double value)
    {
        int position = 0;
        return ReadNext(cell, ref position, -1, out value);
    }

    /// <summary>
    /// Reads the cell at a position in a record that has no quotes, and moves past it. A cell beyond the end is
    /// missing.
    /// </summary>
    [MethodImpl(Vectors.Hot)]
    public static CellForm ReadNext(ReadOnlySpan<byte> record, ref int position, int separator, out double value)
    {
        ReadOnlySpan<byte> cell = record[Math.Min(position, record.Length)..];
        int start = cell.Length > 0 && cell[0] == '-' && separator != '-' ? 1 : 0,
            mark = -1,
            at = start;
        long digits = 0;
        for (; at < cell.Length; at++)
        {
            uint digit = (uint)(cell[at] - '0');
            if (digit <= 9)
            {
                digits = (digits * 10) + digit;
            }
            else if (mark < 0 && cell[at] != separator && cell[at] is (byte)'.' or (byte)',')
            {
                mark = at;
            }
            else
            {
                break;
            }
        }

        int length = at - start;
        bool endsCell = at == cell.Length || cell[at] == separator;
        if (!endsCell || length == 0 || length > (mark < 0 ? ExactDigits : 18) || digits >= 1L << 53 || mark == at - 1)
        {
            cell = separator >= 0 && cell.IndexOf((byte)separator) is >= 0 and int end ? cell[..end] : cell;
            position += cell.Length + 1;
            return ReadUnusual(cell, out value);
        }

        position += at + 1;
        if (mark < 0)
        {
            value = start == 0 ? digits : -digits;
            return length > 1 && cell[0] == '0' ? CellForm.Code : CellForm.Plain;
        }

        // Both operands are exact, so the quotient is the nearest double.
        value = (start == 0 ? digits : -digits) / PowersOfTen[at - mark - 1];
        bool couldBeThousands = at - mark == 4 && mark - start is >= 1 and <= 3 && cell[start] != '0';
        return FormOfMark(cell[mark] == '.', couldBeThousands);
    }

    public static CellForm Read(ReadOnlySpan<char> cell, out double value)
    {
        value = double.NaN;
        cell = CellText.Trim(cell);
        if (CellText.MeansMissing(cell))
        {
            return CellForm.Missing;
        }

        if (cell.Length > LongestNumber || char.IsLetter(cell[0]))
        {
            return CellForm.Word;
        }

        Span<char> text = stackalloc char[cell.Length];
        for (int i = 0; i < cell.Length; i++)
        {
            text[i] = Ascii(cell[i]);
        }

        CellForm form = Ungroup(ref text);
        const NumberStyles Styles =
            NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        if (
            form == CellForm.Word
            || !double.TryParse(text, Styles, CultureInfo.InvariantCulture, out double parsed)
            || !double.IsFinite(parsed)
        )
        {
            return CellForm.Word;
        }

        value = parsed;
        return
            !cell.ContainsAnyExceptInRange('0', '9')
            && (cell.Length > ExactDigits || (cell.Length > 1 && cell[0] == '0'))
            ? CellForm.Code
            : form;
    }

    public static bool IsNumber(string cell) => Read(cell, out _) is not (CellForm.Word or CellForm.Missing);

    /// <summary>A number in a format that has no thousands separators, where either mark is a decimal one.</summary>
    public static double? Decimal(string cell) =>
        Read(cell, out double value) is CellForm.Word or CellForm.Missing ? null : value;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static CellForm ReadUnusual(ReadOnlySpan<byte> cell, out double value)
    {
        if (cell is [(byte)' ', ..] or [.., (byte)' '])
        {
            return Read(cell.Trim((byte)' '), out value);
        }

        Span<char> text = cell.Length <= LongestNumber ? stackalloc char[cell.Length] : new char[cell.Length];
        return Read(text[..Encoding.UTF8.GetChars(cell, text)], out value);
    }

    private static CellForm FormOfMark(bool isPoint, bool couldBeThousands) =>
        couldBeThousands
            ? (isPoint ? CellForm.PointOrThousands : CellForm.CommaOrThousands)
            : (isPoint ? CellForm.Point : CellForm.Comma);

    private static char Ascii(char letter) =>
        letter switch
        {
            '\u2212' or '\u2013' or '\u2010' or '\u2011' => '-',
            '\u00A0' or '\u202F' or '\u2009' or '\u2019' or '\'' => ' ',
            >= '\uFF0B' and <= '\uFF19' => (char)(letter - 0xFEE0),
            _ => letter,
        };

    // Takes out the thousands separators, if they are rightly placed, and makes the decimal mark a point.
    private static CellForm Ungroup(ref Span<char> text)
    {
        int start = text[0] is '-' or '+' ? 1 : 0,
            mark = text.LastIndexOfAny('.', ',');
        if (mark >= 0 && text[..mark].Contains(text[mark]))
        {
            mark = -1;
        }

        Span<char> whole = mark < 0 ? text[start..] : text[start..mark];
        int first = whole.IndexOfAny('.', ',', ' ');
        bool startsLikeGroups = (first < 0 ? whole.Length : first) is >= 1 and <= 3 && whole[0] != '0';
        CellForm form =
            mark >= 0
                ? FormOfMark(
                    text[mark] == '.',
                    first < 0
                        && startsLikeGroups
                        && text.Length - mark == 4
                        && !text[(mark + 1)..].ContainsAnyExceptInRange('0', '9')
                )
            : first < 0 || whole[first] == ' ' ? CellForm.Plain
            : FormOfMark(whole[first] == ',', false);
        if (mark >= 0)
        {
            text[mark] = '.';
        }

        if (first < 0)
        {
            return form;
        }

        char separator = whole[first];
        int kept = start + first;
        for (int at = first; at < whole.Length; at += 4, kept += 3)
        {
            if (
                !startsLikeGroups
                || at + 4 > whole.Length
                || whole[at] != separator
                || whole.Slice(at + 1, 3).ContainsAnyExceptInRange('0', '9')
            )
            {
                return CellForm.Word;
            }

            whole.Slice(at + 1, 3).CopyTo(text[kept..]);
        }

        Span<char> fraction = text[(start + whole.Length)..];
        fraction.CopyTo(text[kept..]);
        text = text[..(kept + fraction.Length)];
        return form;
    }
}
