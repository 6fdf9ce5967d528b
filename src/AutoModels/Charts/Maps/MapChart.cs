using AutoModels.Charts.Drawing;
using AutoModels.Charts.Findings;
using AutoModels.Charts.Maps.Colours;
using AutoModels.Charts.Maps.Layers;
using AutoModels.Charts.Maps.Painting;
using AutoModels.Data.Search;
using AutoModels.Data.Shapes;

namespace AutoModels.Charts.Maps;

/// <summary>A map in true proportion, north up, of cells, polygons or dots.</summary>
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
    private readonly List<string?> notes = [];

    private MapChart(MapLayer layer, Sheet sheet)
    {
        (this.layer, this.sheet) = (layer, sheet);
        (x, y) = Locations.Coordinates(layer.Sites);
        (squeeze, room) = (layer.Squeeze, sheet.Width - 90);
    }

    /// <summary>A map for each replicate of each layer.</summary>
    /// <param name="layers">One for each of the request's columns, if it names any.</param>
    public static IEnumerable<Chart> All(MapLayer[] layers, ChartRequest request, Work work)
    {
        if (request.Style.NameColumn is not null && !Array.Exists(layers, layer => layer.Sites.HasShapes))
        {
            throw Errors.Conflict(
                "-NameColumn names the areas of a map, and these sites are not polygons. Leave it out."
            );
        }

        int[] alike =
        [
            .. Enumerable
                .Range(0, request.Columns.Count)
                .Where(index => ColumnLayers.IsOnScaleOfPrediction(layers[index].Sites, request.Columns[index])),
        ];
        foreach ((int index, MapLayer shared) in alike.Zip(MapLayer.Sharing([.. alike.Select(index => layers[index])])))
        {
            layers[index] = shared;
        }

        return layers.SelectMany(layer => Panels.Of(request.Style.Apply(layer, work), request.Replicate)).Select(Of);
    }

    public static Chart Of(MapLayer layer) =>
        new(layer.Part is null ? layer.Title : $"{layer.Title}: {layer.Part}", sheet =>
            new MapChart(layer, sheet).Draw()
        )
        {
            Subtitle = Words.Sites(layer.Sites),
            IsSmall = layer.Part is not null,
            Warnings = layer.Warnings,
        };

    private void Draw()
    {
        Shape[] shapes = [.. layer.Sites.Metadata.Shapes?.OfType<Shape>() ?? []];
        MapCells? cells = shapes.Length > 0 ? null : ChooseCells();
        var scale = new ColourScale(layer, cells?.MostSites ?? 1, Shades);
        Swatch swatch = cells is null && shapes.Length == 0 ? Swatch.Dot : Swatch.Box;
        key.AddRange(scale.Labels?.Select((label, level) => new KeyEntry(label, scale.Colours[level], swatch)) ?? []);
        if (layer.Values.Contains(double.NaN))
        {
            key.Add(new(scale.UnknownLabel, Palette.Unknown, swatch));
        }

        notes.AddRange(layer.Caption, scale.Remark);
        Plot plot =
            shapes.Length > 0 ? DrawAreas(shapes, scale)
            : cells is null ? DrawDots(scale)
            : DrawCells(cells, scale);
        if (layer.Outline.Count > 0 && !ShapePainter.Trace(sheet, plot, layer))
        {
            notes.Add("The outline lies beyond the edges of this map.");
        }

        DrawLandmarks(plot);
        notes.Add(NamePainter.Paint(sheet, plot, layer));
        ColourBar.Draw(sheet, scale);
        sheet.Key(key);
        notes.ForEach(note => sheet.Paragraph(note ?? ""));
    }

    // Null draws dots. A lattice whose sites lie far apart, or in a thin strip, would have cells too small to see.
    private MapCells? ChooseCells()
    {
        if (layer.Lattice is { } grid)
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

    private Plot DrawAreas(Shape[] shapes, ColourScale scale)
    {
        (double[] eastings, double[] northings) = MapFrame.Corners(shapes);
        Plot plot = MapFrame.Draw(sheet, layer, eastings, northings, margin: 0.015);
        ShapePainter.Fill(sheet, plot, layer, scale);
        if (shapes.Length < x.Length)
        {
            notes.Add($"{Phrase.Count(x.Length - shapes.Length, "site has", "sites have")} no shape to draw.");
        }

        return plot;
    }

    private Plot DrawDots(ColourScale scale)
    {
        Plot plot = MapFrame.Draw(sheet, layer, x, y, margin: 0.04);
        double radius = Math.Clamp(room / 9 / Math.Sqrt(x.Length), 2, 6.5);

        // The values that matter most go on top.
        foreach (
            IGrouping<int, int> sites in Enumerable
                .Range(0, x.Length)
                .GroupBy(site => scale.Level(layer.Values[site]))
                .OrderBy(sites =>
                    layer.Centre is not null && sites.Key != ColourScale.Unknown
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

        return plot;
    }

    private Plot DrawCells(MapCells cells, ColourScale scale)
    {
        Plot plot = MapFrame.Draw(sheet, layer, [cells.West, cells.East], [cells.South, cells.North], margin: 0.01);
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

        return plot;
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
            Math.Clamp(room / 17 / Math.Sqrt(marks.X.Length), 0.8, 3),
            Palette.Paper,
            Palette.Ink
        );
        key.Insert(0, new(marks.Label, Palette.Paper, Swatch.SmallDot));
    }
}
