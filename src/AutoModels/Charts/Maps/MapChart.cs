using AutoModels.Charts.Drawing;
using AutoModels.Data.Search;

namespace AutoModels.Charts.Maps;

/// <summary>A map in true proportion, north up: a lattice as its cells, and scattered sites as dots.</summary>
internal sealed class MapChart
{
    private const int MostDots = 5000,
        MostMarks = 20_000,
        MostCellsASide = 1500,
        BinPixels = 5,
        Shades = 12;
    private readonly MapLayer layer;
    private readonly Sheet sheet;
    private readonly double[] x,
        y;
    private readonly double squeeze,
        room;
    private readonly List<KeyEntry> key = [];
    private readonly List<string> notes = [];

    private MapChart(MapLayer layer, Sheet sheet)
    {
        (this.layer, this.sheet) = (layer, sheet);
        (x, y) = Locations.Coordinates(layer.Sites);
        (squeeze, room) = (layer.Squeeze, sheet.Width - 90);
    }

    /// <summary>A map for each column and replicate that was asked for.</summary>
    public static IEnumerable<Chart> All(Func<string?, MapLayer> layerOf, ChartRequest request) =>
        request
            .Columns.DefaultIfEmpty()
            .Select(layerOf)
            .SelectMany(layer =>
                (layer with { Landmarks = request.Landmarks ?? layer.Landmarks }).Split(request.Replicate)
            )
            .Select(Of);

    public static Chart Of(MapLayer layer) =>
        new(layer.Part is null ? layer.Title : $"{layer.Title}: {layer.Part}", sheet =>
            new MapChart(layer, sheet).Draw()
        )
        {
            Subtitle = layer.Sites.ToString(),
            IsSmall = layer.Part is not null,
            Warnings = layer.Warnings,
        };

    private void Draw()
    {
        MapCells? cells = ChooseCells();
        var scale = new ColourScale(layer, cells?.MostSites ?? 1, Shades);
        key.AddRange(
            scale.Labels?.Select(
                (label, level) => new KeyEntry(label, scale.Colours[level], cells is null ? Swatch.Dot : Swatch.Box)
            ) ?? []
        );
        if (layer.Values.Contains(double.NaN))
        {
            key.Add(new(scale.UnknownLabel, Palette.Unknown, cells is null ? Swatch.Dot : Swatch.Box));
        }

        Plot plot = cells is null
            ? Frame(x, y, margin: 0.04)
            : Frame([cells.West, cells.East], [cells.South, cells.North], margin: 0.01);
        if (cells is null)
        {
            DrawDots(plot, scale);
        }
        else
        {
            DrawCells(plot, cells, scale);
        }

        DrawLandmarks(plot);
        scale.DrawBar(sheet);
        sheet.Key(key);
        notes.ForEach(note => sheet.Paragraph(note));
    }

    // Null draws dots. A lattice whose sites lie far apart, or in a thin strip, would have cells too small to see.
    private MapCells? ChooseCells()
    {
        if (layer.Sites.Grid is { } grid)
        {
            (double across, double up) = (grid.X.Length * grid.X.Spacing * squeeze, grid.Y.Length * grid.Y.Spacing);
            double pixels = room / Math.Max(across, up / Plot.Tallest),
                filled = (double)grid.SiteCount / grid.X.Length / grid.Y.Length;
            if (
                pixels * Math.Min(grid.X.Spacing * squeeze, grid.Y.Spacing) >= 2
                || (filled >= 0.05 && pixels * Math.Min(across, up) >= 2 * BinPixels)
            )
            {
                return MapCells.OfBlocks(
                    layer,
                    grid,
                    ((grid.X.Length - 1) / MostCellsASide) + 1,
                    ((grid.Y.Length - 1) / MostCellsASide) + 1
                );
            }
        }
        else if (x.Length <= MostDots)
        {
            return null;
        }

        // Bins that are narrower than the gaps between sites would rule the map with empty lines.
        MapCells Bins(double pixels) =>
            MapCells.OfBins(layer, (int)(room / pixels), (int)(room * Plot.Tallest / pixels));
        return Enumerable
            .Range(BinPixels, 3 * BinPixels)
            .Select(pixels => Bins(pixels))
            .FirstOrDefault(bins => !bins.IsPerforated())
            ?? Bins(BinPixels);
    }

    private Plot Frame(double[] eastings, double[] northings, double margin)
    {
        double[] xs = [.. eastings, .. layer.Landmarks?.X ?? []],
            ys = [.. northings, .. layer.Landmarks?.Y ?? []];
        (double across, double up) = ((xs.Max() - xs.Min()) * squeeze, ys.Max() - ys.Min());
        double longest = Math.Max(across, up) is > 0 and double length ? length : 1;
        (across, up) = (
            Math.Max(across, longest / 12) + (2 * margin * longest),
            Math.Max(up, longest / 12) + (2 * margin * longest)
        );
        static Axis Centred(string title, double[] values, double span) =>
            new(title, (values.Min() + values.Max() - span) / 2, (values.Min() + values.Max() + span) / 2);
        return new(
            sheet,
            Centred(layer.Sites.XColumn!, xs, across / squeeze),
            Centred(layer.Sites.YColumn!, ys, up),
            up / across,
            ruled: false
        );
    }

    private void DrawDots(Plot plot, ColourScale scale)
    {
        double radius = Math.Clamp(room / 11 / Math.Sqrt(x.Length), 2, 6.5);

        // The values that matter most go on top.
        foreach (
            IGrouping<int, int> sites in Enumerable
                .Range(0, x.Length)
                .GroupBy(site => scale.Level(layer.Values[site]))
                .OrderBy(sites =>
                    layer.IsSigned && sites.Key != ColourScale.Unknown
                        ? Math.Abs((2 * sites.Key) - scale.Colours.Length)
                        : sites.Key
                )
        )
        {
            sheet.Dots(sites.Select(site => plot.At(x[site], y[site])), radius, scale.Colour(sites.Key), Palette.Muted);
        }

        int hidden =
            x.Length - x.Zip(y, plot.At).DistinctBy(point => (Math.Round(point.X), Math.Round(point.Y))).Count();
        if (hidden > 0)
        {
            notes.Add($"{Phrase.Count(hidden, "site is", "sites are")} hidden under others.");
        }
    }

    private void DrawCells(Plot plot, MapCells cells, ColourScale scale)
    {
        CellPainter.Paint(sheet, plot, cells, scale);
        notes.AddRange(cells.Merging(layer) is { } merging ? [$"The cells are {merging}."] : []);
        double size = Math.Min(
            (plot.X(cells.East) - plot.X(cells.West)) / cells.Columns,
            (plot.Y(cells.South) - plot.Y(cells.North)) / cells.Rows
        );
        if (layer.Findings is { } found && cells.MostSites == 1 && size >= 4)
        {
            IEnumerable<(double, double)> Where(int value) =>
                Enumerable
                    .Range(0, x.Length)
                    .Where(site => found[site] == value)
                    .Select(site => plot.At(x[site], y[site]));
            sheet.Dots(Where(0), Math.Min(2.8, 0.17 * size), Palette.Paper, Palette.Ink);
            sheet.Dots(Where(1), Math.Min(4.5, 0.34 * size), Palette.Vermilion, Palette.Paper);
            key.AddRange(
                new("Surveyed, present", Palette.Vermilion, Swatch.Dot),
                new("Surveyed, absent", Palette.Paper, Swatch.SmallDot)
            );
        }

        if (
            Enumerable
                .Range(0, cells.Columns * cells.Rows)
                .Any(cell => cells[cell % cells.Columns, cell / cells.Columns] is null)
        )
        {
            key.Add(new("Outside", Palette.Paper));
        }
    }

    private void DrawLandmarks(Plot plot)
    {
        if (
            layer.Landmarks is not { X.Length: > 0 } marks
            || (marks.X.AsSpan().SequenceEqual(x) && marks.Y.AsSpan().SequenceEqual(y))
        )
        {
            return;
        }

        if (marks.X.Length > MostMarks)
        {
            notes.Add($"{marks.Label}: {Phrase.Whole(marks.X.Length)} are too many to draw.");
            return;
        }

        sheet.Dots(
            marks.X.Zip(marks.Y, plot.At),
            Math.Clamp(room / 18 / Math.Sqrt(marks.X.Length), 1, 3.2),
            Palette.Paper,
            Palette.Ink
        );
        key.Insert(0, new(marks.Label, Palette.Paper, Swatch.SmallDot));
    }
}
