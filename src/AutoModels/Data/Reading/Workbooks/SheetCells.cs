using System.Globalization;
using System.Xml;
using AutoModels.Data.Reading.Cells;

namespace AutoModels.Data.Reading.Workbooks;

/// <summary>A cell's row and column, both from 0.</summary>
internal readonly record struct CellAddress(int Row, int Column)
{
    private const int MostRows = 1 << 20,
        MostColumns = 1 << 14;

    public static CellAddress Parse(ReadOnlySpan<char> text)
    {
        int column = 0,
            at = 0;
        for (; at < text.Length && char.IsAsciiLetter(text[at]) && column <= MostColumns; at++)
        {
            column = (26 * column) + (char.ToUpperInvariant(text[at]) - 'A' + 1);
        }

        return new CellAddress(int.Parse(text[at..], CultureInfo.InvariantCulture) - 1, column - 1).Checked();
    }

    public CellAddress Checked() =>
        Row is >= 0 and < MostRows && Column is >= 0 and < MostColumns
            ? this
            : throw new InvalidDataException("a cell lies outside its sheet");

    public override string ToString() => Letters(Column) + (Row + 1).ToString(CultureInfo.InvariantCulture);

    private static string Letters(int column) =>
        (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));
}

internal readonly record struct SheetCell(CellAddress At, string Text, bool IsNumber);

/// <summary>
/// The cells of a sheet that hold something, as a text file would have them. Empty cells cost nothing.
/// </summary>
internal sealed class SheetCells
{
    private readonly List<string> strings;
    private readonly NumberMeaning[] styles;
    private readonly bool countsFrom1904,
        decimalComma;

    public SheetCells(BookParts book, BookSheet sheet, bool decimalComma, Work work)
    {
        strings = book.SharedStrings(work);
        styles = book.Styles();
        countsFrom1904 = book.CountsFrom1904;
        this.decimalComma = decimalComma;
        using XmlReader reader = book.Open(sheet.Part);

        // An address may be left out, and is then the next one.
        CellAddress at = new(-1, -1);
        while (reader.Read())
        {
            switch (reader.NodeType == XmlNodeType.Element ? reader.LocalName : null)
            {
                case "row":
                    at = new(reader.GetAttribute("r") is { } row ? XmlConvert.ToInt32(row) - 1 : at.Row + 1, -1);
                    work.Report($"Reading sheet '{sheet.Name}'", at.Row, 0);
                    break;
                case "c":
                    at = reader.GetAttribute("r") is { } address
                        ? CellAddress.Parse(address)
                        : at with
                        {
                            Column = at.Column + 1,
                        };
                    ReadCell(reader, at.Checked());
                    break;
                case "mergeCell" when reader.GetAttribute("ref")?.Split(':') is [var first, var last]:
                    Merged.Add((CellAddress.Parse(first), CellAddress.Parse(last)));
                    break;
            }
        }
    }

    public List<SheetCell> Filled { get; } = [];

    public List<(CellAddress First, CellAddress Last)> Merged { get; } = [];

    /// <summary>The formulas that have no saved value, as programs other than spreadsheets write them.</summary>
    public List<CellAddress> Uncalculated { get; } = [];

    public static bool HasAny(BookParts book, BookSheet sheet, Work work)
    {
        using XmlReader reader = book.Open(sheet.Part);
        while (reader.Read())
        {
            work.CheckCancelled();
            if (reader.LocalName is "v" or "is" or "f")
            {
                return true;
            }
        }

        return false;
    }

    private void ReadCell(XmlReader reader, CellAddress at)
    {
        string? type = reader.GetAttribute("t");
        int style = reader.GetAttribute("s") is { } given ? XmlConvert.ToInt32(given) : 0;
        string? value = null;
        bool hasFormula = false,
            inValue = false;
        int depth = reader.Depth;
        for (bool isEmpty = reader.IsEmptyElement; !isEmpty && reader.Read() && reader.Depth > depth; )
        {
            if (reader.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                bool opens = reader.NodeType == XmlNodeType.Element;
                hasFormula |= reader.LocalName == "f";
                inValue = opens && reader.LocalName == "v" && !reader.IsEmptyElement;
                value = !opens
                    ? value
                    : reader.LocalName switch
                    {
                        "is" => BookParts.ReadString(reader),
                        "v" when type == "str" => "",
                        _ => value,
                    };
            }
            else if (inValue)
            {
                value += reader.Value;
            }
        }

        if (value is null && hasFormula)
        {
            Uncalculated.Add(at);
        }

        if (!string.IsNullOrWhiteSpace(value) && Text(type, value, style) is not "" and var text)
        {
            Filled.Add(new(at, text.ReplaceLineEndings(" "), type is null or "n"));
        }
    }

    // Only #N/A means missing. Other errors are faults, which a model must not pass over, and stay words.
    private string Text(string? type, string value, int style) =>
        type switch
        {
            "s" => strings[XmlConvert.ToInt32(value)],
            "b" => XmlConvert.ToBoolean(value) ? bool.TrueString : bool.FalseString,
            "e" when value == "#N/A" => "",
            "d"
                when DateTime.TryParse(
                    value,
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.RoundtripKind,
                    out DateTime date
                ) => ColumnCells.TextOf(date)!,
            null
            or "n" when double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) =>
                NumberAsText(number, styles.ElementAtOrDefault(style)),
            _ => value,
        };

    private string NumberAsText(double number, NumberMeaning meaning)
    {
        const double LastDay = 2_900_000;
        if (meaning == NumberMeaning.Number || number is not (>= 0 and < LastDay))
        {
            // A stored 1.234 is written 1.2340, so that it cannot be taken for a thousand.
            string text = number.ToString(CultureInfo.InvariantCulture);
            text += NumberText.Read(text, out _) == CellForm.PointOrThousands ? "0" : "";
            return decimalComma ? text.Replace('.', ',') : text;
        }

        var elapsed = TimeSpan.FromSeconds(Math.Round(number * TimeSpan.SecondsPerDay));
        if (meaning == NumberMeaning.Duration || number < 1)
        {
            return elapsed.ToString();
        }

        // Excel counts a 29 February 1900, which is its day 60.
        DateTime origin = countsFrom1904 ? new(1904, 1, 1) : new(1899, 12, number < 60 ? 31 : 30);
        return ColumnCells.TextOf(origin + elapsed)!;
    }
}
