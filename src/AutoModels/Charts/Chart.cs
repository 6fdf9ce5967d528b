using System.Xml.Linq;
using AutoModels.Charts.Drawing;

namespace AutoModels.Charts;

/// <summary>A chart that can be drawn at any width.</summary>
/// <param name="Body">Draws what lies under the headings.</param>
internal sealed record Chart(string Title, Action<Sheet> Body) : IHasWarnings
{
    public string? Subtitle { get; init; }

    /// <summary>Why the chart is not to be trusted. It is drawn in the chart, so that it stays with it.</summary>
    public string? Caveat { get; init; }

    /// <summary>Whether it is one of a series of small charts, which a page sets two abreast.</summary>
    public bool IsSmall { get; init; }

    public string[] Warnings { get; init; } = [];

    /// <summary>The chart as one of a batch, with the label of what it is about before its title.</summary>
    public Chart Labelled(string? label) =>
        label is null ? this : this with { Title = $"{label}: {Title}", IsSmall = true };

    /// <summary>The charts as the panels of one SVG.</summary>
    public static XElement Page(IReadOnlyList<Chart> charts, string? title, int width, Work work)
    {
        if (charts is [var only])
        {
            return (only with { Title = title ?? only.Title }).ToSvg(width, work);
        }

        int abreast = width >= 700 && charts.All(chart => chart.IsSmall) ? 2 : 1;
        List<XElement> panels = [];
        double y = 0;
        void AddRow(params IEnumerable<XElement> row)
        {
            double tallest = 0;
            foreach ((int column, XElement panel) in row.Index())
            {
                panel.Add(new XAttribute("x", column * (width / abreast)), new XAttribute("y", y));
                panels.Add(panel);
                tallest = Math.Max(tallest, (double)panel.Attribute("height")!);
            }

            y += tallest;
        }

        if (title is not null)
        {
            var heading = new Sheet(width);
            heading.Paragraph(title, Palette.Ink, 18, bold: true);
            AddRow(heading.ToSvg(title));
        }

        foreach (Chart[] row in charts.Chunk(abreast))
        {
            work.Report("Drawing", panels.Count, charts.Count);
            AddRow(row.Select(chart => chart.ToSvg(width / abreast, work)));
        }

        return Sheet.Document(
            width,
            y,
            title ?? Phrase.List(charts.Select(chart => chart.Title).Distinct(), 3),
            panels
        );
    }

    public XElement ToSvg(int width, Work work)
    {
        work.CheckCancelled();
        var sheet = new Sheet(width);
        sheet.Paragraph(Title, Palette.Ink, width < 500 ? 14 : 16, bold: true);
        if (Subtitle is not null)
        {
            sheet.Paragraph(Subtitle);
        }

        if (Caveat is not null)
        {
            sheet.Paragraph(Caveat, Palette.Alarm, bold: true);
        }

        Body(sheet);
        return sheet.ToSvg(Title);
    }
}
