using System.Globalization;
using System.Text;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Binding.Arguments;

/// <summary>Accepts an encoding by PowerShell's name for it, its standard name, or its code page.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class EncodingNameAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData)
    {
        if (PipelineItem.Unwrap(inputData) is Encoding given)
        {
            return given;
        }

        string name = inputData?.ToString()?.ToLowerInvariant() ?? "";
        try
        {
            return name switch
            {
                "utf8" or "utf8bom" or "utf8nobom" => Encoding.UTF8,
                "utf16" => Encoding.Unicode,
                "bigendianunicode" => Encoding.BigEndianUnicode,
                "utf32" => Encoding.UTF32,
                "ansi" => Encoding.GetEncoding(CultureInfo.CurrentCulture.TextInfo.ANSICodePage),
                "oem" => Encoding.GetEncoding(CultureInfo.CurrentCulture.TextInfo.OEMCodePage),
                _ => int.TryParse(name.TrimStart('c', 'p'), CultureInfo.InvariantCulture, out int page)
                    ? Encoding.GetEncoding(page)
                    : Encoding.GetEncoding(name),
            };
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new ArgumentTransformationMetadataException(
                $"'{inputData}' is no encoding. "
                    + "Give a name such as utf8, windows-1251 or shift_jis, or a code page number."
            );
        }
    }
}
