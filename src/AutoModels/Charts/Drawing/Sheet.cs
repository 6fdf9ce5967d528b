using System.Globalization;
using System.Xml.Linq;

namespace AutoModels.Charts.Drawing;

internal enum Swatch
{
    Box,
    Dot,
    SmallDot,
    Line,
    Dashes,
}

internal sealed record KeyEntry(string Label, string Colour, Swatch Swatch = Swatch.Box);

/// <summary>An SVG of fixed width that is filled from the top down.</summary>
internal sealed class Sheet(double width)
{
    public const double Margin = 12,
        TextSize = 12;
    public const double BoldWidening = 1.13;
    public static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private readonly List<XElement> elements = [];

    public double Width => width;

    /// <summary>Where the next thing goes.</summary>
    public double Y { get; set; } = Margin;

    /// <summary>By Helvetica's widths, with room for DejaVu Sans, which stands in for it on many systems.</summary>
    public static double Measure(string text, double size = TextSize) => 1.17 * Helvetica.Measure(text, size);

    /// <summary>The text, cut short with an ellipsis if it is wider than the room.</summary>
    public static string Fit(string text, double room, double size = TextSize) =>
        Measure(text, size) <= room ? text : text[..TextFlow.LettersIn(text, room - size, size)] + "…";

    public static string Pair(double x, double y) => string.Create(CultureInfo.InvariantCulture, $"{x:0.#} {y:0.#}");

    public static XElement Document(double width, double height, string title, IEnumerable<XElement> content) =>
        Markup
            .Element(
                Svg + "svg",
                ("width", width),
                ("height", height),
                ("viewBox", $"0 0 {Pair(width, height)}"),
                ("role", "img"),
                ("font-family", "Helvetica, Arial, 'Liberation Sans', sans-serif"),
                ("font-size", TextSize)
            )
            .Holding(
                new XElement(Svg + "title", title),
                Markup.Element(Svg + "rect", ("width", width), ("height", height), ("fill", Palette.Paper)),
                content
            );

    public XElement ToSvg(string title) => Document(width, Math.Ceiling(Y + (Margin / 2)), title, elements);

    public XElement Add(string name, params ReadOnlySpan<(string Name, object? Value)> attributes)
    {
        elements.Add(Markup.Element(Svg + name, attributes));
        return elements[^1];
    }

    /// <param name="y">The height of the middle of the letters.</param>
    public XElement Text(
        double x,
        double y,
        string text,
        string? anchor = null,
        string colour = Palette.Ink,
        double size = TextSize,
        bool bold = false
    ) =>
        Add(
                "text",
                ("x", x),
                ("y", y + (0.35 * size)),
                ("text-anchor", anchor),
                ("fill", colour),
                ("font-size", size == TextSize ? null : size),
                ("font-weight", bold ? "bold" : null)
            )
            .Holding(text);

    public void Box(double x, double y, double across, double down, string fill, string? outline = null) =>
        Add("rect", ("x", x), ("y", y), ("width", across), ("height", down), ("fill", fill), ("stroke", outline));

    public void Line(
        IEnumerable<(double X, double Y)> points,
        string colour,
        double thickness = 1,
        bool dashed = false,
        double? opacity = null
    )
    {
        if (Pairs(points) is not "" and var pairs)
        {
            Add(
                "polyline",
                ("points", pairs),
                ("fill", "none"),
                ("stroke", colour),
                ("stroke-width", thickness),
                ("stroke-linejoin", "round"),
                ("stroke-dasharray", dashed ? "5 4" : null),
                ("opacity", opacity)
            );
        }
    }

    /// <summary>A shape that lets what lies under it show through.</summary>
    public void Area(IEnumerable<(double X, double Y)> outline, string colour, double opacity = 0.7) =>
        Add("polygon", ("points", Pairs(outline)), ("fill", colour), ("opacity", opacity));

    public XElement Dots(
        IEnumerable<(double X, double Y)> points,
        double radius,
        string fill,
        string? outline = null
    ) =>
        Add(
                "g",
                ("fill", fill),
                ("stroke", outline),
                ("stroke-width", outline is null ? null : Math.Min(1, radius / 3))
            )
            .Holding(
                points
                    .Where(IsFinite)
                    .Select(point => Markup.Element(Svg + "circle", ("cx", point.X), ("cy", point.Y), ("r", radius)))
            );

    /// <summary>Text across the sheet, wrapped.</summary>
    public void Paragraph(string text, string colour = Palette.Muted, double size = TextSize, bool bold = false)
    {
        foreach (string line in TextFlow.Lines(text, (width - (2 * Margin)) / (bold ? BoldWidening : 1), size))
        {
            Text(Margin, Y + (0.6 * size), line, colour: colour, size: size, bold: bold);
            Y += 1.35 * size;
        }
    }

    /// <summary>A legend, in as many rows as it needs.</summary>
    public void Key(IEnumerable<KeyEntry> entries)
    {
        const double RowHeight = 19;
        const double SwatchRoom = 21;
        const double Gap = 12;
        double x = Margin;
        foreach (KeyEntry entry in entries)
        {
            if (x > Margin && x + SwatchRoom + Measure(entry.Label) > width - Margin)
            {
                x = Margin;
                Y += RowHeight;
            }

            DrawSwatch(entry, x, Y + 8);
            foreach ((int index, string line) in TextFlow.Lines(entry.Label, width - (2 * Margin) - SwatchRoom).Index())
            {
                Y += index == 0 ? 0 : 1.25 * TextSize;
                Text(x + SwatchRoom, Y + 8, line);
            }

            x += SwatchRoom + Measure(entry.Label) + Gap;
        }

        Y += x > Margin ? RowHeight + 2 : 0;
    }

    private static bool IsFinite((double X, double Y) point) => double.IsFinite(point.X + point.Y);

    private static string Pairs(IEnumerable<(double X, double Y)> points) =>
        string.Join(' ', points.Where(IsFinite).Select(point => Pair(point.X, point.Y)));

    private void DrawSwatch(KeyEntry entry, double x, double y)
    {
        switch (entry.Swatch)
        {
            case Swatch.Box:
                Box(x + 2, y - 6.5, 13, 13, entry.Colour, Palette.Rule);
                break;
            case Swatch.Dot or Swatch.SmallDot:
                Dots([(x + 9, y)], entry.Swatch == Swatch.Dot ? 4 : 2.8, entry.Colour, Palette.Ink);
                break;
            default:
                Line([(x, y), (x + 16, y)], entry.Colour, 2, dashed: entry.Swatch == Swatch.Dashes);
                break;
        }
    }
}
