using AutoModels.Charts.Drawing;
using AutoModels.Charts.Findings;
using AutoModels.Charts.Maps;
using AutoModels.Charts.Maps.Colours;
using AutoModels.Charts.Maps.Layers;
using AutoModels.Charts.Maps.Painting;
using AutoModels.Data;
using AutoModels.Data.Grids;
using AutoModels.Fitting;
using AutoModels.Neighbourhoods;

namespace AutoModels.Charts.Plots;

/// <summary>A template's weights, or a fit's strengths, by offset: north up, with the figures where they fit.</summary>
internal static class TemplateChart
{
    /// <summary>A chart for each named part of the neighbourhood, or for the whole if it has no parts.</summary>
    public static IEnumerable<Chart> Of(Neighbourhood neighbourhood) =>
        neighbourhood switch
        {
            NeighbourhoodTemplate template => [Of(template)],
            NamedNeighbourhoods named => Named(named.Names, named.Parts),
            NeighbourhoodWeight { PartNames: [_, ..] names } weights => Named(names, weights.Parts),
            NeighbourhoodWeight weights when Behind(weights) is { } template => [Of(template)],
            _ => throw Errors.Unsupported(
                "NoSuchChart",
                $"These weights ({neighbourhood}) differ from site to site, so they have no template to draw. "
                    + "To see their effect, map the output of Get-Autocovariate."
            ),
        };

    public static bool Exists(SpatialFit fit) => PartsOf(fit).Any(part => Behind(part) is { NeighbourCount: > 0 });

    /// <summary>Σ η w at each offset, or the plain weights of a model that has no η.</summary>
    public static Chart Of(SpatialFit fit)
    {
        NeighbourhoodWeight weights = fit.Weights!;
        NeighbourhoodTemplate?[] templates = Array.ConvertAll(PartsOf(fit), Behind);
        Coefficient[] rows = [.. weights.Set.Names.Select(name => fit.Coefficients[name]).OfType<Coefficient>()];
        if (rows.Length < templates.Length)
        {
            return Of(templates.OfType<NeighbourhoodTemplate>().First());
        }

        TemplateOffset[] strengths =
        [
            .. templates
                .SelectMany((template, part) => Times(template, rows[part].Estimate))
                .GroupBy(offset => (offset.X, offset.Y))
                .Select(same => new TemplateOffset(same.Key.X, same.Key.Y, same.Sum(offset => offset.Weight))),
        ];
        string[] unshown = [.. weights.PartNames.Where((_, part) => templates[part] is null)];
        string caption =
            (fit.ModelsPresence ? "A cell shows what a presence there adds to the site's log odds. " : "")
            + string.Concat(weights.PartNames.Zip(rows, (name, row) => $"{name}: {Figure.WithInterval(row)}. "))
            + (unshown.Length > 0 ? $"Not drawn, for want of a template: {Phrase.List(unshown)}." : "");
        return new("Fitted strength of each neighbour", sheet =>
        {
            Draw(sheet, strengths, "Strength", centre: 0);
            sheet.Paragraph(caption);
        }) { Subtitle = Words.Tidy(weights.Description), IsSmall = true };
    }

    private static Chart Of(NeighbourhoodTemplate template)
    {
        if (template.NeighbourCount == 0)
        {
            throw Errors.BadData(
                "NoNeighbours",
                $"The template ({template}) has no neighbours to draw. Use a wider one."
            );
        }

        double? centre = template.Offsets.Any(offset => offset.Weight < 0) ? 0 : null;
        return new("Neighbourhood weights", sheet => Draw(sheet, template.Offsets, "Weight", centre))
        {
            Subtitle = $"{Words.Tidy(template.Description)}; {Phrase.Count(template.NeighbourCount, "neighbour")}",
            IsSmall = true,
        };
    }

    private static IEnumerable<Chart> Named(string[] names, IEnumerable<Neighbourhood> parts) =>
        names.Zip(parts.SelectMany(Of), (name, chart) => chart with { Title = $"{chart.Title}: {name}" });

    private static NeighbourhoodWeight[] PartsOf(SpatialFit fit) =>
        fit.Weights switch
        {
            null => [],
            { PartNames: [_, ..] } named => named.Parts,
            var only => [only],
        };

    private static IEnumerable<TemplateOffset> Times(NeighbourhoodTemplate? template, double factor) =>
        template?.Offsets.Select(offset => offset with { Weight = offset.Weight * factor }) ?? [];

    // The template of a set of weights as it fell on their lattice, or null if they were not made from one.
    private static NeighbourhoodTemplate? Behind(NeighbourhoodWeight weights)
    {
        if (weights is not { Scheme: WeightingScheme.Sum, Origin.Template: { } shape })
        {
            return null;
        }

        bool followsLattice = shape is { AspectRatio: null, Matrix: null };
        return followsLattice && weights.Sites.Grid is { AspectRatio: not 1 and double ratio }
            ? new(shape with { AspectRatio = ratio })
            : new(shape);
    }

    private static void Draw(Sheet sheet, TemplateOffset[] offsets, string quantity, double? centre)
    {
        double[] x = [.. offsets.Select(offset => (double)offset.X)];
        double[] y = [.. offsets.Select(offset => (double)offset.Y)];
        int across = (int)x.Max();
        int up = (int)y.Max();
        static GridAxis Steps(double[] positions, int reach) =>
            new(-reach, 1, (2 * reach) + 1, Array.ConvertAll(positions, position => (int)position + reach), 0);
        var grid = new Grid(Steps(x, across), Steps(y, up), IsGeographic: false);
        var layer = new MapLayer(
            SpatialData.OfPoints("template", x, y),
            quantity,
            [.. offsets.Select(cell => cell.Weight)]
        )
        {
            Centre = centre,
            Scale = new(MapScale.Linear, []),
        };
        var scale = new ColourScale(layer, mostSites: 1, shades: 12);

        // Room to spare on both sides keeps the cells of a small template a modest size.
        double reachAcross = Math.Max(across + 0.7, 1.5 * (up + 0.7));
        double reachUp = Math.Max(up + 0.7, across / 6.0);
        static Axis Cells(string title, double reach) => new(title, -reach, reach) { Counts = true };
        var plot = new Plot(
            sheet,
            Cells("Cells east", reachAcross),
            Cells("Cells north", reachUp),
            reachUp / reachAcross,
            ruled: false
        );
        CellPainter.Paint(sheet, plot, MapCells.OfBlocks(layer, grid, 1, 1), scale);
        WriteFigures(sheet, plot, offsets, scale);
        sheet.Dots([plot.At(0, 0)], Math.Clamp((plot.X(1) - plot.X(0)) / 6, 1.5, 5), Palette.Ink);
        ColourBar.Draw(sheet, scale);
        sheet.Key([
            new("The site", Palette.Ink, Swatch.Dot),
            .. scale.Labels?.Select(label => new KeyEntry($"{quantity} {label}", scale.Colours[0])) ?? [],
        ]);
    }

    private static void WriteFigures(Sheet sheet, Plot plot, TemplateOffset[] offsets, ColourScale scale)
    {
        double size = plot.X(1) - plot.X(0);
        double textSize = Math.Min(14, size / 2.7);
        if (textSize < 7 || offsets.Any(offset => Sheet.Measure(Phrase.Number(offset.Weight, 2), textSize) >= size))
        {
            return;
        }

        foreach ((int east, int north, double weight) in offsets)
        {
            string colour = Palette.LegibleOn(scale.Colour(scale.Level(weight)));
            sheet.Box(plot.X(east - 0.5), plot.Y(north + 0.5), size, size, "none", Palette.Paper);
            sheet.Text(plot.X(east), plot.Y(north), Phrase.Number(weight, 2), "middle", colour, textSize);
        }
    }
}
