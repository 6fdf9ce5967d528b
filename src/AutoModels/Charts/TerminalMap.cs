using System.Text;
using AutoModels.Data;

namespace AutoModels.Charts;

/// <summary>A map in characters, north up. Colour adds to the characters and never replaces them.</summary>
internal sealed class TerminalMap(MapLayer layer, bool colour)
{
    private const string Ramp = ".:+*#", Letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    private const char Unknown = '?';

    // Viridis among the 256 terminal colours, dark to light.
    private static readonly int[] Backgrounds = [53, 60, 30, 71, 220];

    private readonly (double Low, double High) range = layer.Range;

    /// <summary>The title, map and legend, in at most the given columns and rows of the map itself.</summary>
    public IEnumerable<string> Draw(int width, int height)
    {
        if (layer.Categories?.Length > Letters.Length)
        {
            throw Errors.BadArgument("TooManyCategories", $"Column '{layer.Title}' has {layer.Categories.Length} different texts, and a map can show {Letters.Length}. Choose another with -Column.");
        }

        (int[] column, int[] row, int columns, int rows) = Place(Math.Max(1, width / 2), Math.Max(1, height));
        double[] sums = new double[columns * rows];
        int[] known = new int[sums.Length], sites = new int[sums.Length];
        for (int site = 0; site < column.Length; site++)
        {
            int cell = ((rows - 1 - row[site]) * columns) + column[site];
            sites[cell]++;
            if (!double.IsNaN(layer.Values[site]) && (layer.Categories is null || known[cell] == 0))
            {
                (sums[cell], known[cell]) = (sums[cell] + layer.Values[site], known[cell] + 1);
            }
        }

        bool merged = sites.Max() > 1, twoValued = layer.IsPresence && !merged;
        List<string> lines = [.. Phrase.Wrap($"{layer.Title} ({layer.Sites.Name}, north up)", width)];
        for (int start = 0; start < sums.Length; start += columns)
        {
            lines.Add(string.Concat(Enumerable.Range(start, columns).Select(cell => sites[cell] == 0 ? "  " : Symbol(Level(sums[cell] / known[cell])))).TrimEnd());
        }

        IEnumerable<(int Level, string Label)> key = layer.Categories?.Index() ?? (twoValued ? [(0, "0 (absent)"), (Ramp.Length - 1, "1 (present)")] : Classes());
        lines.AddRange(Legend(layer.Values.Contains(double.NaN) ? key.Append((-1, "not known")) : key, width));
        lines.AddRange(merged ? Phrase.Wrap($"A symbol shows the {(layer.Categories is null ? "mean" : "first")} of up to {sites.Max()} sites.", width) : []);
        return lines;
    }

    private static int[] Bins(IEnumerable<double> positions, double extent, int count) => [.. positions.Select(position => Math.Min(count - 1, (int)(position / extent * count)))];

    // A symbol is two characters wide, which makes it about square.
    private (int[] Column, int[] Row, int Columns, int Rows) Place(int mostColumns, int mostRows)
    {
        if (layer.Sites.Grid is { } grid)
        {
            int merge = (int)Math.Ceiling(Math.Max((double)grid.X.Length / mostColumns, (double)grid.Y.Length / mostRows));
            return (Array.ConvertAll(grid.X.Steps, step => step / merge), Array.ConvertAll(grid.Y.Steps, step => step / merge), ((grid.X.Length - 1) / merge) + 1, ((grid.Y.Length - 1) / merge) + 1);
        }

        (double[] x, double[] y) = Locations.Coordinates(layer.Sites);
        (double west, double south) = (x.Min(), y.Min());
        double squeeze = layer.Sites.IsGeographic ? double.CosPi(y.Average() / 180) : 1, across = Math.Max(x.Max() - west, 1e-300), up = Math.Max(y.Max() - south, 1e-300);
        double size = Math.Max(across * squeeze / mostColumns, up / mostRows);
        int columns = Math.Max(1, (int)Math.Round(across * squeeze / size)), rows = Math.Max(1, (int)Math.Round(up / size));
        return (Bins(x.Select(value => value - west), across, columns), Bins(y.Select(value => value - south), up, rows), columns, rows);
    }

    private int Level(double value) => double.IsNaN(value) ? -1
        : layer.Categories is not null ? (int)value
        : layer.IsPresence && range.High == range.Low ? (int)value * (Ramp.Length - 1)
        : range.High == range.Low ? Ramp.Length - 1
        : Math.Clamp((int)((value - range.Low) / (range.High - range.Low) * Ramp.Length), 0, Ramp.Length - 1);

    private IEnumerable<(int Level, string Label)> Classes()
    {
        string Edge(int level) => Phrase.Number(range.Low + (level * (range.High - range.Low) / Ramp.Length), 3);
        return range.High == range.Low ? [(Level(range.Low), Edge(0))] : Enumerable.Range(0, Ramp.Length).Select(level => (level, $"{Edge(level)} to {Edge(level + 1)}"));
    }

    private string Symbol(int level)
    {
        string text = new(level < 0 ? Unknown : (layer.Categories is null ? Ramp : Letters)[level], 2);
        int shade = level % Backgrounds.Length;
        return colour && level >= 0 ? $"\e[38;5;{(shade < 3 ? 250 : 16)};48;5;{Backgrounds[shade]}m{text}\e[0m" : text;
    }

    private IEnumerable<string> Legend(IEnumerable<(int Level, string Label)> entries, int width)
    {
        var line = new StringBuilder();
        int used = 0;
        foreach ((int level, string label) in entries)
        {
            if (used > 0 && used + label.Length + 3 > width)
            {
                yield return line.ToString().TrimEnd();
                (line, used) = (new(), 0);
            }

            line.Append(Symbol(level)).Append(' ').Append(label).Append("  ");
            used += label.Length + 5;
        }

        yield return line.ToString().TrimEnd();
    }
}
