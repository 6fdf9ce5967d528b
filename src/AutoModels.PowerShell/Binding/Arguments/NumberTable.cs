using System.Collections;
using System.Globalization;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Binding.Arguments;

/// <summary>
/// Reads @{ Intercept = -1; elev = 0.5 }. Whatever is not a number becomes NaN, for the engine to refuse by name.
/// </summary>
internal static class NumberTable
{
    public static Dictionary<string, double> Read(IDictionary? table) =>
        table?.Keys.Cast<object>().ToDictionary(key => key.ToString()!, key => ToNumber(table[key])) ?? [];

    public static double ToNumber(object? value) =>
        PipelineItem.Unwrap(value) switch
        {
            null or "" => double.NaN,
            string text when text.Contains(',', StringComparison.Ordinal) => NumberAttribute.WithComma(text)
                ?? double.NaN,
            _ => LanguagePrimitives.TryConvertTo(value, CultureInfo.InvariantCulture, out double number)
                ? number
                : double.NaN,
        };
}
