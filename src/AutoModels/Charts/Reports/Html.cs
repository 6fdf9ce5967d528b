using System.Xml.Linq;
using AutoModels.Charts.Drawing;

namespace AutoModels.Charts.Reports;

/// <summary>The pieces that a report is made of.</summary>
internal static class Html
{
    // About a phone's width, and half a page's, so that a chart's text is shown near its own size on both.
    private const int ChartWidth = 420,
        PageWidth = 860,
        TallestFeature = 760;

    /// <summary>An element with an end tag even when it is empty, as HTML requires.</summary>
    public static XElement Tag(string name, params object?[] content) => new(name, "", content);

    public static XElement Styled(string name, string style, params object?[] content) =>
        Tag(name, new XAttribute("class", style), content);

    /// <summary>A line of small print, or nothing if there is no text.</summary>
    public static XElement? Note(string? text) =>
        string.IsNullOrWhiteSpace(text) ? null : Styled("p", "note", text.Trim());

    /// <summary>Something that few readers want, which a click unfolds without any script.</summary>
    public static XElement Folded(string summary, XElement? content) =>
        Tag("details", Tag("summary", summary), content);

    public static XElement? Definitions(Detail[] details) =>
        details.Length == 0 ? null : Facts(details).Holding(new XAttribute("class", "note"));

    public static XElement Facts(IEnumerable<Detail> details) =>
        Tag("dl", details.Select(detail => new[] { Tag("dt", detail.Label), Tag("dd", detail.Text) }));

    /// <summary>A table whose first cells name the rows. A column with no cells is left out.</summary>
    public static XElement Table(string style, string[] header, IReadOnlyList<object[]> rows)
    {
        int[] used = [.. Enumerable.Range(0, header.Length).Where(column => rows.Any(row => row[column] is not ""))];
        return Styled(
            "div",
            "scroll",
            Styled(
                "table",
                style,
                Tag(
                    "thead",
                    Tag("tr", used.Select(column => Tag("th", new XAttribute("scope", "col"), header[column])))
                ),
                Tag(
                    "tbody",
                    rows.Select(row =>
                        Tag(
                            "tr",
                            used.Select(column =>
                                column == 0 ? Tag("th", new XAttribute("scope", "row"), row[0]) : Tag("td", row[column])
                            )
                        )
                    )
                )
            )
        );
    }

    /// <summary>Charts two abreast, or one under another on a phone. Null if there are none.</summary>
    public static XElement? Figures(IReadOnlyList<Chart> charts, Work work)
    {
        XElement Figure(Chart chart, int index)
        {
            work.Report("Drawing", index, charts.Count);
            return Tag("figure", chart.ToSvg(ChartWidth, work));
        }

        return charts.Count == 0 ? null : Styled("div", "charts", charts.Select(Figure));
    }

    /// <summary>One chart as large as suits its shape, and drawn again for phones. Several go two abreast.</summary>
    public static XElement? Featured(IReadOnlyList<Chart> charts, Work work)
    {
        if (charts is not [var only])
        {
            return Figures(charts, work);
        }

        XElement large = only.ToSvg(PageWidth, work);
        double excess = (double)large.Attribute("height")! / TallestFeature;
        large = excess <= 1 ? large : only.ToSvg((int)Math.Max(ChartWidth, PageWidth / excess), work);
        return Styled(
            "div",
            "charts",
            Styled("figure", "page", large),
            Styled("figure", "phone", only.ToSvg(ChartWidth, work))
        );
    }

    /// <summary>A chart with its figures beside it.</summary>
    public static XElement Beside(Chart chart, XElement? table, Work work) =>
        Styled("div", "charts", Tag("figure", chart.ToSvg(ChartWidth, work)), table);
}
