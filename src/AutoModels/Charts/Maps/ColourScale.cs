using AutoModels.Charts.Drawing;

namespace AutoModels.Charts.Maps;

/// <summary>Sorts a map's values into levels, each with a colour: named classes, or equal parts of a range.</summary>
internal sealed class ColourScale
{
    public const int Unknown = -1;

    // Up to this many sites a cell, "some are present" says as much as the share does.
    private const int FewSites = 4;
    private readonly Func<double, int> levelOf;

    /// <param name="mostSites">The most sites that one cell stands for.</param>
    /// <param name="shades">How many colours lie between two ticks of a range.</param>
    public ColourScale(MapLayer layer, int mostSites, int shades)
    {
        UnknownLabel = layer.IsPresence ? "Not surveyed" : "No value";
        double first = layer.Values.FirstOrDefault(value => !double.IsNaN(value), double.NaN);
        if (layer.Categories is { } categories)
        {
            (Labels, Colours, levelOf) = (categories, [.. Palette.Categories.Take(categories.Length)], value =>
                (int)value
            );
        }
        else if (layer.IsPresence && mostSites == 1)
        {
            (Labels, Colours, levelOf) = (["Absent (0)", "Present (1)"], [Palette.Absent, Palette.Present], value =>
                (int)value
            );
        }
        else if (layer.IsPresence && mostSites <= FewSites)
        {
            (Labels, Colours) = (
                ["Absent (0)", "Mixed", "Present (1)"],
                [Palette.Absent, Palette.Mixed, Palette.Present]
            );
            levelOf = value =>
                value == 0 ? 0
                : value < 1 ? 1
                : 2;
        }
        else if (
            !layer.IsPresence
            && layer.SharedRange is null
            && Array.TrueForAll(layer.Values, value => value == first || double.IsNaN(value))
        )
        {
            (Labels, Colours, levelOf) = (double.IsNaN(first) ? [] : [Phrase.Number(first, 6)], [Palette.Blue], _ => 0);
        }
        else
        {
            Axis exact = layer.IsPresence
                ? new("Share present", 0, 1)
                : layer.SharedRange ?? Axis.Around("", layer.Values, margin: 0);
            double reach = Math.Max(-exact.Low, exact.High);
            exact = layer.IsSigned ? exact with { Low = -reach, High = reach } : exact;
            double step = exact.Step(7);
            Axis range = Range = exact.Rounded(step);
            Ticks = range.Ticks(step);
            int count = Math.Max(2, (Ticks.Length - 1) * shades);
            Colours = layer.IsSigned ? Palette.Diverging(count) : Palette.Sequential(count);
            levelOf = value => (int)Math.Clamp((range.Share(value) * count) + 1e-9, 0, count - 1);
        }
    }

    public string[] Colours { get; }

    /// <summary>The names of the classes, or null for a range.</summary>
    public string[]? Labels { get; }

    public Axis? Range { get; }

    public (double Value, string Label)[] Ticks { get; } = [];

    public string UnknownLabel { get; }

    public int Level(double value) => double.IsNaN(value) ? Unknown : levelOf(value);

    public string Colour(int level) => level == Unknown ? Palette.Unknown : Colours[level];

    /// <summary>Draws the bar of a range. Classes go in the key instead.</summary>
    public void DrawBar(Sheet sheet)
    {
        if (Range is null || Ticks.Length < 2)
        {
            return;
        }

        const double Height = 11;
        double widest = Ticks.Max(tick => Sheet.Measure(tick.Label, 11)),
            left = Sheet.Margin + Math.Max(2, Sheet.Measure(Ticks[0].Label, 11) / 2);
        double length = Math.Min(
            Math.Max(300, (widest + 10) * (Ticks.Length - 1)),
            sheet.Width - left - Sheet.Margin - (widest / 2)
        );
        if (Range.Title != "")
        {
            sheet.Paragraph(Range.Title, Palette.Ink);
        }

        // Each shade runs to the end of the bar under the later ones, so that no seams show.
        foreach ((int level, string colour) in Colours.Index())
        {
            double start = length * level / Colours.Length;
            sheet.Box(left + start, sheet.Y, length - start, Height, colour);
        }

        int every = (int)Math.Ceiling((widest + 4) * (Ticks.Length - 1) / length);
        foreach ((double value, string label) in Ticks.Where((_, index) => index % every == 0))
        {
            double x = left + (Range.Share(value) * length);
            sheet.Line([(x, sheet.Y + Height), (x, sheet.Y + Height + 3)], Palette.Muted);
            sheet.Text(x, sheet.Y + Height + 11, label, "middle", size: 11);
        }

        sheet.Y += Height + 23;
    }
}
