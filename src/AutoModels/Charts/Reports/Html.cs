using System.Xml.Linq;

namespace AutoModels.Charts.Reports;

/// <summary>The pieces that a report is made of.</summary>
internal static class Html
{
    // About a phone's width, and half a page's, so that a chart's text is shown near its own size on both.
    private const int ChartWidth = 420,
        PageWidth = 860,
        TallestFeature = 680;

    /// <summary>An element with an end tag even when it is empty, as HTML requires.</summary>
    public static XElement Tag(string name, params object?[] content) => new(name, "", content);

    public static XElement Styled(string name, string style, params object?[] content) =>
        Tag(name, new XAttribute("class", style), content);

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

    /// <param name="featureFirst">
    /// Whether the first chart, if it is wide, spans the page. It is then drawn again for phones.
    /// </param>
    public static XElement Figures(IEnumerable<Chart> charts, Work work, bool featureFirst = false) =>
        Styled(
            "div",
            "charts",
            charts.Select(
                (chart, index) =>
                {
                    work.Report("Drawing", 0, 0);
                    XElement narrow = chart.ToSvg(ChartWidth);
                    return
                        featureFirst
                        && index == 0
                        && !chart.IsSmall
                        && chart.ToSvg(PageWidth) is var wide
                        && (double)wide.Attribute("height")! <= TallestFeature
                        ? new[] { Styled("figure", "page", wide), Styled("figure", "phone", narrow) }
                        : [Tag("figure", narrow)];
                }
            )
        );
}
