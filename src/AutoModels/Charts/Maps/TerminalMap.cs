using System.Text;
using AutoModels.Charts.Drawing;
using AutoModels.Charts.Findings;
using AutoModels.Charts.Maps.Colours;
using AutoModels.Charts.Maps.Layers;
using AutoModels.Data.Grids;

namespace AutoModels.Charts.Maps;

/// <summary>
/// A map in characters, north up. A character is twice as tall as it is wide, so a small grid gets two for each cell.
/// In a larger one a character covers two rows: as two half blocks in colour, and else merged.
/// </summary>
internal sealed class TerminalMap
{
    private const string Ramp = ".:-=+*%#@",
        Letters = "ABCDEFGHIJKLMNOPQRSTU",
        Reset = "\e[0m";
    private const int UnknownGrey = 252;
    private readonly MapLayer layer;
    private readonly MapCells cells;
    private readonly ColourScale scale;
    private readonly bool colour,
        doubled;
    private readonly int width;

    /// <param name="width">The most characters in a line.</param>
    /// <param name="height">The most lines for the map itself.</param>
    public TerminalMap(MapLayer layer, bool colour, int width, int height, Work work)
    {
        (this.layer, this.colour, this.width) = (layer, colour, width);
        int rows = colour ? 2 * height : height;
        double tallness = colour ? 1 : 2;
        if (layer.Sites.HasShapes)
        {
            cells = MapCells.OfShapes(layer, width, rows, tallness, work);
        }
        else if (layer.Lattice is { } grid)
        {
            doubled = 2 * grid.X.Length <= width && grid.Y.Length <= height && grid.AspectRatio > 0.7;
            (int across, int up) = doubled ? (1, 1) : Blocks(grid, width, rows, tallness);
            cells = MapCells.OfBlocks(layer, grid, across, up);
        }
        else
        {
            cells = MapCells.OfBins(layer, width, rows, tallness);
        }

        scale = new(layer, cells.MostSites, shades: 1);
    }

    public IEnumerable<string> Lines(string? caveat)
    {
        bool halves = colour && !doubled;
        IEnumerable<string> Prose(string text) => Phrase.Wrap(Markup.Printable(text), width);
        IEnumerable<string> map = Enumerable
            .Range(0, halves ? (cells.Rows + 1) / 2 : cells.Rows)
            .Select(line =>
                string.Concat(
                        Enumerable
                            .Range(0, cells.Columns)
                            .Select(column =>
                                halves
                                    ? Halves(Level(column, 2 * line), Level(column, (2 * line) + 1))
                                    : Symbol(Level(column, line), doubled ? 2 : 1)
                            )
                    )
                    .TrimEnd()
            );
        string?[] facts = [Words.Source(layer.Sites), layer.Part, "north up", cells.Merging(layer)];

        // The caveat comes last, where it cannot scroll out of sight.
        return
        [
            .. Prose(
                Labels.Prefixed(layer.Sites.Label, $"{layer.Title} ({string.Join(", ", facts.OfType<string>())})")
            ),
            .. map,
            .. Legend(),
            .. caveat is null ? [] : Prose(caveat.ToUpperInvariant()),
        ];
    }

    // The smallest blocks that fit and that are near the shape of a character, or of half a one.
    private static (int Across, int Up) Blocks(Grid grid, int columns, int rows, double tallness)
    {
        double ratio = tallness / grid.AspectRatio;
        int leastUp = ((grid.Y.Length - 1) / rows) + 1,
            across = Math.Max(((grid.X.Length - 1) / columns) + 1, (int)Math.Round(leastUp / ratio));
        return (across, Math.Max(leastUp, (int)Math.Round(across * ratio)));
    }

    // The nearest of the terminal's 6 × 6 × 6 colours, whose steps are 0, 95, 135, 175, 215 and 255.
    private int Code(int level) =>
        level == ColourScale.Unknown
            ? UnknownGrey
            : 16
                + Palette
                    .Channels(scale.Colours[level])
                    .Aggregate(0, (code, channel) =>
                        (6 * code) + (channel < 48 ? 0 : Math.Max(1, (channel - 35) / 40))
                    );

    private int? Level(int column, int row) => cells[column, row] is double value ? scale.Level(value) : null;

    private string Halves(int? upper, int? lower) =>
        (upper, lower) switch
        {
            (int north, int south) => $"\e[38;5;{Code(north)};48;5;{Code(south)}m▀{Reset}",
            (int north, null) => $"\e[38;5;{Code(north)}m▀{Reset}",
            (null, int south) => $"\e[38;5;{Code(south)}m▄{Reset}",
            _ => " ",
        };

    private string Symbol(int? level, int count) =>
        level switch
        {
            null => new(' ', count),
            int known when colour => string.Concat(Enumerable.Repeat(Halves(known, known), count)),
            ColourScale.Unknown => new('?', count),
            int known => new(Characters()[known], count),
        };

    private string Characters() =>
        layer.Categories is not null || scale.Colours.Length > Ramp.Length
            ? Letters
            : scale.Colours.Length switch
            {
                1 => "#",
                2 => ".#",
                3 => ".+#",
                4 => ".:+#",
                5 => ".:+*#",
                6 => ".:=+*#",
                _ => Ramp,
            };

    private IEnumerable<string> Legend()
    {
        IEnumerable<(int Level, string Label)> entries = (scale.Labels ?? scale.Bar!.StepLabels()).Index();
        var line = new StringBuilder(
            scale.Title is { } title ? Markup.Printable(title[..Math.Min(title.Length, width - 1)]) + ":  " : ""
        );
        int used = line.Length,
            swatch = colour || doubled ? 2 : 1;
        foreach (
            (int level, string text) in layer.Values.Contains(double.NaN)
                ? entries.Append((ColourScale.Unknown, scale.UnknownLabel))
                : entries
        )
        {
            string label = Markup.Printable(text[..Math.Min(text.Length, width - 3)]);
            if (used > 0 && used + swatch + 1 + label.Length > width)
            {
                yield return line.ToString().TrimEnd();
                (line, used) = (new(), 0);
            }

            line.Append(Symbol(level, swatch)).Append(' ').Append(label).Append("  ");
            used += swatch + label.Length + 3;
        }

        yield return line.ToString().TrimEnd();
    }
}
