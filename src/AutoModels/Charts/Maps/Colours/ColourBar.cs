using AutoModels.Charts.Drawing;

namespace AutoModels.Charts.Maps.Colours;

/// <summary>Draws a scale's title, and its bar if it is smooth. Classes go in the key instead.</summary>
internal static class ColourBar
{
    private const double Height = 11;
    private const double TextSize = 11;

    public static void Draw(Sheet sheet, ColourScale scale)
    {
        sheet.Paragraph(scale.Title ?? "", Palette.Ink);
        if (scale.Bar is not { } bar)
        {
            return;
        }

        double widest = bar.Labels.Max(label => Sheet.Measure(label, TextSize));
        double left = Sheet.Margin + Math.Max(2, Sheet.Measure(bar.Labels[0], TextSize) / 2);
        double length = Math.Min(
            Math.Max(300, (widest + 10) * bar.Steps),
            sheet.Width - left - Sheet.Margin - (widest / 2)
        );

        // Each shade runs to the end of the bar under the later ones, so that no seams show.
        foreach ((int level, string colour) in scale.Colours.Index())
        {
            double start = length * level / scale.Colours.Length;
            sheet.Box(left + start, sheet.Y, length - start, Height, colour);
        }

        int every = (int)Math.Ceiling((widest + 4) * bar.Steps / length);
        for (int mark = 0; mark <= bar.Steps; mark += every)
        {
            double x = left + (length * mark / bar.Steps);
            sheet.Line([(x, sheet.Y + Height), (x, sheet.Y + Height + 3)], Palette.Muted);
            sheet.Text(x, sheet.Y + Height + 11, bar.Labels[mark], "middle", size: TextSize);
        }

        sheet.Y += Height + 23;
    }
}
