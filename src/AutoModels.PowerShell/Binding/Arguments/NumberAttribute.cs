using System.Globalization;
using System.Text.RegularExpressions;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Binding.Arguments;

/// <summary>
/// Reads a number that comes as text with a comma in it. PowerShell would drop the comma, and take '0,59' for 59.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed partial class NumberAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        PipelineItem.Unwrap(inputData) switch
        {
            string text when text.Contains(',', StringComparison.Ordinal) => WithComma(text)
                ?? throw new ArgumentTransformationMetadataException(
                    $"'{text}' is not a number here. Write decimals with a point, and give a list without quotes."
                ),
            System.Collections.IList list => list.Cast<object?>()
                .Select(item => Transform(engineIntrinsics, item))
                .ToArray(),
            _ => inputData,
        };

    /// <summary>The comma is the decimal mark if it is the session's, and otherwise must part thousands.</summary>
    public static double? WithComma(string text)
    {
        NumberFormatInfo session = NumberFormatInfo.CurrentInfo;
        if (session.NumberDecimalSeparator == ",")
        {
            return double.TryParse(text, NumberStyles.Float, session, out double number) ? number : null;
        }

        return Thousands().IsMatch(text) ? double.Parse(text, CultureInfo.InvariantCulture) : null;
    }

    [GeneratedRegex(@"^\s*[+-]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?\s*$")]
    private static partial Regex Thousands();
}
