using System.Globalization;

namespace AutoModels.Data.Reading;

/// <summary>Decides what a column of cells holds.</summary>
internal static class ColumnTyping
{
    public static Column Type(string name, IReadOnlyList<object?> cells, bool keepText)
    {
        if (cells.Any(cell => cell is bool) && cells.All(cell => cell is bool or null))
        {
            return new() { Name = name, Kind = ColumnKind.Boolean, Numbers = [.. cells.Select(cell => cell is bool flag ? (flag ? 1 : 0) : double.NaN)] };
        }

        string?[] texts = [.. cells.Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture)?.Trim() is { Length: > 0 } text and not "NA" and not "NaN" ? text : null)];
        double?[] numbers = Array.ConvertAll(texts, text => text is null ? double.NaN : Number(text));
        int words = numbers.Count(number => number is null);
        if (keepText || words > 0)
        {
            bool mostlyNumbers = !keepText && 2 * words < texts.Count(text => text is not null);
            return Column.OfTexts(name, texts) with { StrayRow = mostlyNumbers ? Array.IndexOf(numbers, null) : null };
        }

        return Column.OfNumbers(name, Array.ConvertAll(numbers, number => number!.Value));
    }

    private static double? Number(string text) => text.ToUpperInvariant() switch
    {
        "Y" or "TRUE" => 1,
        "N" or "FALSE" => 0,
        _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null,
    };
}
