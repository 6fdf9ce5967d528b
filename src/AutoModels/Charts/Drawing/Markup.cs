using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace AutoModels.Charts.Drawing;

/// <summary>
/// Charts and reports are built as element trees and never as strings, so a user's text cannot become markup.
/// </summary>
internal static class Markup
{
    /// <summary>An element with each attribute whose value is not null.</summary>
    public static XElement Element(XName name, params ReadOnlySpan<(string Name, object? Value)> attributes)
    {
        var element = new XElement(name);
        foreach ((string key, object? value) in attributes)
        {
            element.SetAttributeValue(key, value is double number ? Math.Round(number, 2) + 0.0 : value);
        }

        return element;
    }

    public static XElement Holding(this XElement element, params object?[] content)
    {
        element.Add(content);
        return element;
    }

    public static void Write(XElement root, TextWriter writer)
    {
        foreach (XText text in root.DescendantNodes().OfType<XText>().Where(text => text.Parent!.Name != "style"))
        {
            text.Value = Printable(text.Value);
        }

        foreach (XAttribute attribute in root.DescendantsAndSelf().Attributes())
        {
            attribute.Value = Printable(attribute.Value);
        }

        using var xml = XmlWriter.Create(writer, new() { OmitXmlDeclaration = true, NewLineChars = "\n" });
        root.WriteTo(xml);
        xml.WriteWhitespace("\n");
    }

    /// <summary>
    /// Puts a visible sign in the place of each character that XML forbids or that a terminal would obey.
    /// </summary>
    public static string Printable(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var printable = new StringBuilder(text.Length);
        foreach (Rune letter in text.EnumerateRunes())
        {
            printable.Append(
                letter.Value switch
                {
                    '\t' or '\n' or '\r' => " ",
                    < ' ' and var control => ((char)('\u2400' + control)).ToString(),
                    (>= 0x7F and <= 0x9F) or 0xFFFE or 0xFFFF => "\uFFFD",
                    _ => letter.ToString(),
                }
            );
        }

        return printable.ToString();
    }
}
