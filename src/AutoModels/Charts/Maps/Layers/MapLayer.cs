using AutoModels.Charts.Maps.Colours;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Grids;
using AutoModels.Data.Search;
using AutoModels.Data.Shapes;
using AutoModels.Fitting.Capabilities;

namespace AutoModels.Charts.Maps.Layers;

/// <summary>One value a site, ready to be drawn. NaN marks a site whose value is not known.</summary>
internal sealed record MapLayer(SpatialData Sites, string Title, double[] Values) : IHasWarnings
{
    /// <summary>What the numbers are, for the legend: "Animals per hectare".</summary>
    public string? Units { get; init; }

    /// <summary>A sentence or two under the map, on how to read it.</summary>
    public string? Caption { get; init; }

    /// <summary>For a text column, the label of each value 0, 1, 2 and so on.</summary>
    public string[]? Categories { get; init; }

    /// <summary>Whether every value is 0, 1 or missing.</summary>
    public bool IsPresence { get; init; }

    /// <summary>The names of an absence and a presence.</summary>
    public string[] States { get; init; } = ["Absent (0)", "Present (1)"];

    /// <summary>Whether the values are chances, whose scale runs from 0 to 1.</summary>
    public bool IsProbability { get; init; }

    /// <summary>Whether a chance near 0 is as good as none, so that the low end of its scale needs no detail.</summary>
    public bool IsVerdict { get; init; }

    /// <summary>The middle of a diverging scale: 0 for differences, and 1 for ratios.</summary>
    public double? Centre { get; init; }

    public ScaleRequest? Scale { get; init; }

    /// <summary>The values of all the maps that share one colour scale with this.</summary>
    public double[]? SharedValues { get; init; }

    /// <summary>What was found where a survey looked, with NaN elsewhere.</summary>
    public double[]? Findings { get; init; }

    public Landmarks? Landmarks { get; init; }

    /// <summary>Boundaries to draw over the map, in the coordinates of the sites.</summary>
    public IReadOnlyList<Shape> Outline { get; init; } = [];

    /// <summary>The column that names the areas.</summary>
    public string? NameColumn { get; init; }

    /// <summary>Whether the names are written on the map. Otherwise they show only under the pointer.</summary>
    public bool WritesNames { get; init; } = true;

    /// <summary>Whether coordinates of no known unit count as metres, as they do for densities.</summary>
    public bool AssumesMetres { get; init; }

    /// <summary>Which replicate the sites are, if they are one of several.</summary>
    public string? Part { get; init; }

    /// <summary>The length on the ground of a unit of x, in units of y.</summary>
    public double Squeeze =>
        Sites.IsGeographic ? Math.Max(0.01, double.CosPi(Locations.Coordinates(Sites).Y.Average() / 180)) : 1;

    /// <summary>The lattice whose cells are drawn. The centres of hexagons would fill only half of theirs.</summary>
    public Grid? Lattice =>
        !Sites.HasShapes && Sites.Grid is { } grid && (grid.SiteCount < 9 || !grid.IsStaggered) ? grid : null;

    /// <summary>A warning if rows share a cell of the lattice, since the map can then show only their mean.</summary>
    public string[] Warnings =>
        Sites.Grid is { } grid && new GridIndex(grid).FirstRepeat is var (earlier, later)
            ?
            [
                $"Several rows lie at one location, first {Sites.Where(earlier)} and {Sites.Where(later)}, "
                    + "and the map merges them. "
                    + "If they are separate fields or years, name that column with -Replicate.",
            ]
            : [];

    public static MapLayer OfNumbers(SpatialData sites, string title, double[] values) =>
        new(sites, title, values) { IsPresence = Presences.AreAll(values) };

    /// <summary>The layers on one colour scale.</summary>
    public static MapLayer[] Sharing(params IReadOnlyList<MapLayer> layers)
    {
        double[] pooled = [.. layers.SelectMany(layer => layer.Values)];
        return [.. layers.Select(layer => layer with { SharedValues = pooled })];
    }

    /// <summary>The same quantity in other units.</summary>
    public MapLayer Times(double factor) => this with { Values = Array.ConvertAll(Values, value => value * factor) };

    /// <summary>Some of the sites, on the colour scale of them all.</summary>
    public MapLayer Take(int[] rows) =>
        this with
        {
            Sites = Sites.Take(rows),
            Values = Array.ConvertAll(rows, row => Values[row]),
            Findings = Findings is { } found ? Array.ConvertAll(rows, row => found[row]) : null,
            SharedValues = SharedValues ?? Values,
        };
}
