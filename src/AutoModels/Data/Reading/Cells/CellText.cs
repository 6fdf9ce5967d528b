using System.Text;

namespace AutoModels.Data.Reading.Cells;

/// <summary>
/// The words of a table: which mean missing or present, and how one is kept from running in a spreadsheet.
/// </summary>
internal static class CellText
{
    private const char EscapeMark = '\'';

    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) => cell.Trim().Trim("\0\u001A\u200B\uFEFF").Trim();

    // "Na" is sodium and "Nan" a province, so mixed case is not missing.
    public static bool MeansMissing(ReadOnlySpan<char> trimmed) =>
        trimmed
            is ""
                or "."
                or "NA"
                or "na"
                or "NaN"
                or "NAN"
                or "nan"
                or "N/A"
                or "n/a"
                or "NULL"
                or "null"
                or "#N/A"
                or "<NA>";

    /// <summary>
    /// 1 or 0 for a word that records presence. T and F are left out: they also stand for treated and female.
    /// </summary>
    public static double? Presence(string word) =>
        word.ToUpperInvariant() switch
        {
            "TRUE" or "YES" or "Y" or "PRESENT" => 1,
            "FALSE" or "NO" or "N" or "ABSENT" => 0,
            _ => null,
        };

    /// <summary>
    /// Text as the table keeps it: trimmed, unescaped, and with one spelling of each accent and space.
    /// </summary>
    public static string Clean(string cell)
    {
        ReadOnlySpan<char> text = Trim(cell);
        text = text is [EscapeMark, .. var rest] && NeedsEscape(rest) ? rest : text;
        string clean = text.Length == cell.Length ? cell : text.ToString();

        // Normalize refuses lone surrogates and U+FFFE. A trip through UTF-8 replaces the first.
        return Ascii.IsValid(clean)
            ? clean
            : Encoding
                .UTF8.GetString(Encoding.UTF8.GetBytes(clean))
                .Replace('\uFFFE', '\uFFFD')
                .Replace('\u00A0', ' ')
                .Normalize();
    }

    /// <summary>
    /// Puts an apostrophe before text that a spreadsheet would run, or that would read back as missing.
    /// </summary>
    public static string Escape(string text) => NeedsEscape(text) ? EscapeMark + text : text;

    private static bool NeedsEscape(ReadOnlySpan<char> text)
    {
        text = text.TrimStart(EscapeMark);
        return text.Length > 0
            && (
                MeansMissing(text)
                || (
                    text[0] is '=' or '+' or '-' or '@' or '\t' or '\r' && NumberText.Read(text, out _) == CellForm.Word
                )
            );
    }
}
