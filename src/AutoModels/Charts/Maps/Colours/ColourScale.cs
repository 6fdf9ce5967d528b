using AutoModels.Charts.Drawing;
using AutoModels.Charts.Findings;
using AutoModels.Charts.Maps.Layers;

namespace AutoModels.Charts.Maps.Colours;

/// <summary>Sorts a map's values into levels, each with a colour: named classes, or the shades of a bar.</summary>
internal sealed class ColourScale
{
    public const int Unknown = -1;

    // Up to this many sites a cell, "some are present" says as much as the share does.
    private const int FewSites = 4;
    private Func<double, int> levelOf = value => (int)value;

    /// <param name="mostSites">The most sites that one cell stands for.</param>
    /// <param name="shades">How many colours lie between two marks of a bar.</param>
    public ColourScale(MapLayer layer, int mostSites, int shades)
    {
        UnknownLabel = layer.IsPresence ? "Not surveyed" : "No value";
        Title = layer.Units;
        if (layer.Categories is { } categories)
        {
            Labels = categories;
            Colours = [.. Palette.Categories.Take(categories.Length)];
        }
        else if (layer is { IsPresence: true, Scale: null })
        {
            SortPresences(layer.States, mostSites, shades);
        }
        else
        {
            SortNumbers(layer, shades);
        }
    }

    /// <summary>What the numbers are, where the map's title does not say.</summary>
    public string? Title { get; private set; }

    public string[] Colours { get; private set; } = [];

    /// <summary>The names of the classes, or null for a bar.</summary>
    public string[]? Labels { get; private set; }

    public Graduation? Bar { get; private set; }

    /// <summary>What a reader must know of a scale that is not linear.</summary>
    public string? Remark { get; private set; }

    public string UnknownLabel { get; }

    public int Level(double value) => double.IsNaN(value) ? Unknown : levelOf(value);

    public string Colour(int level) => level == Unknown ? Palette.Unknown : Colours[level];

    /// <param name="centre">How many of the colours lie below the middle of a diverging scale.</param>
    private static string[] Ramp(int count, double? centre)
    {
        double longerSide = Math.Max(1, Math.Max(centre ?? 0, count - centre ?? 0) - 0.5);
        string At(int level) =>
            centre is double middle
                ? Palette.Diverging((level + 0.5 - middle) / longerSide)
                : Palette.Sequential(level / Math.Max(1.0, count - 1));
        return [.. Enumerable.Range(0, count).Select(At)];
    }

    private void SortPresences(string[] states, int mostSites, int shades)
    {
        if (mostSites == 1)
        {
            Labels = states;
            Colours = [Palette.Absent, Palette.Present];
        }
        else if (mostSites <= FewSites)
        {
            Labels = [states[0], "Mixed", states[1]];
            Colours = [Palette.Absent, Palette.Mixed, Palette.Present];
            levelOf = value => Math.Sign(value) + (int)value;
        }
        else
        {
            Title = "Share present";
            Shade(Graduation.Linear(0, 1), null, shades);
        }
    }

    private void SortNumbers(MapLayer layer, int shades)
    {
        var values = new Spread(layer.SharedValues ?? layer.Values);
        if (values.Sorted.Length == 0 || (values.IsConstant && layer.Scale?.Breaks is not [_, _, ..]))
        {
            Labels = values.Sorted.Length == 0 ? [] : [$"{Phrase.Number(values.Least, 5)} everywhere"];
            Colours = [Palette.PaleBlue];
            levelOf = _ => 0;
        }
        else if (ScaleChoice.Smooth(layer, values) is { } bar)
        {
            Shade(bar.OpenedFor(layer.Values), layer.Centre, shades);
            Remark = bar switch
            {
                _ when layer.Centre is not null => null,
                { IsLog: true } => "The colour scale is logarithmic.",
                { IsEven: false } => "The steps of the colour scale are not equal.",
                _ => null,
            };
        }
        else
        {
            ValueClasses classes = ScaleChoice.Classes(layer, values).OpenedFor(layer.Values);
            Labels = classes.Labels;
            levelOf = classes.Level;
            double? centre = layer.Centre is double middle
                ? classes.Level(middle) + (classes.Cuts.Contains(middle) ? 0 : 0.5)
                : null;
            Colours = Ramp(Labels.Length, centre);
            Remark = layer.Scale is { Scale: null } ? null : "The classes are quantiles, so they differ in width.";
        }
    }

    private void Shade(Graduation bar, double? centre, int shades)
    {
        int count = bar.Steps * shades;
        Bar = bar;
        Colours = Ramp(count, centre is double middle ? count * bar.Share(middle) : null);
        levelOf = value => (int)Math.Min((bar.Share(value) * count) + 1e-9, count - 1);
    }
}
