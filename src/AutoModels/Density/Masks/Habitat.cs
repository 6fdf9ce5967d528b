using AutoModels.Data;
using AutoModels.Data.Grids;
using AutoModels.Data.Search;
using AutoModels.Numerics;

namespace AutoModels.Density.Masks;

/// <summary>
/// A table seen as a region: each row is the centre of a whole cell. The cells are upright rectangles, or a tiling of
/// hexagons or tilted cells. Areas are in squared coordinate units, or in square metres if those are degrees.
/// </summary>
internal sealed class Habitat
{
    // WGS 84.
    private const double EquatorialRadius = 6378137;
    private const double SquaredEccentricity = 0.00669437999014;

    // One of these two is null.
    private readonly Tiling? tiling;
    private readonly Grid? grid;

    public Habitat(SpatialData mask, Work work)
    {
        Mask = mask;
        (X, Y) = Locations.Coordinates(mask);
        tiling = Tiling.Of(mask, work);
        grid = tiling is null ? RequireGrid(mask) : null;
        if (FirstRepeat(mask, grid) is var (earlier, later))
        {
            throw Errors.BadData(
                "DuplicateLocation",
                $"The mask has the cell at {mask.SiteName(later)} twice: "
                    + $"{mask.Where(earlier)} and {mask.Where(later)}. Remove one."
            );
        }

        Width = grid?.X.Spacing ?? Math.Sqrt(tiling!.MeanArea);
        Height = grid?.Y.Spacing ?? Width;
        Areas = tiling?.Areas ?? Vectors.Filled(CellCount, Width * Height);
        if (mask.IsGeographic)
        {
            Areas = [.. Areas.Select((area, cell) => area * SquareDegree(Y[cell], Height))];
        }

        Area = grid is { IsGeographic: false } ? Width * Height * CellCount : Areas.Sum();
    }

    public SpatialData Mask { get; }

    public double[] X { get; }

    public double[] Y { get; }

    public int CellCount => X.Length;

    /// <summary>In the coordinates' units. A cell that is not upright counts as a square of its area.</summary>
    public double Width { get; }

    public double Height { get; }

    public bool IsUpright => grid is not null;

    public double[] Areas { get; }

    public double Area { get; }

    /// <summary>The metres in the length whose square is the unit of area, or null if that is not known.</summary>
    public double? Metres => Mask.IsGeographic ? 1 : Mask.MetresPerUnit;

    /// <summary>"square metre", "square kilometre", or "squared coordinate unit".</summary>
    public static string AreaUnit(SpatialData mask) =>
        mask.IsGeographic ? "square metre"
        : mask.Metadata.Unit is { } unit ? $"square {unit.Name}"
        : "squared coordinate unit";

    /// <summary>Whether the sites can be taken for the cells of a region.</summary>
    public static bool AreCells(SpatialData sites, Work work) =>
        sites is { XColumn: { } x, YColumn: { } y, SiteCount: > 1 }
        && Vectors.CountMissing(sites.Numbers(x)) + Vectors.CountMissing(sites.Numbers(y)) == 0
        && FirstRepeat(sites, sites.Grid) is null
        && (sites.Grid is not null || Tiling.Of(sites, work) is not null);

    /// <summary>The coordinates, unless they are degrees, in which distances would be wrong.</summary>
    public static (double[] X, double[] Y) PlanarCoordinates(SpatialData data) =>
        !data.IsGeographic
            ? Locations.Coordinates(data)
            : throw Errors.BadData(
                "GeographicCoordinates",
                $"The coordinates of {data.Name} are longitude and latitude, and lengths are needed here. "
                    + "Project them with Convert-SpatialCrs, to the system of the other tables or to Utm."
            );

    /// <summary>The row of the cell that holds each point, or -1. A point on a border goes to the higher cell, or to
    /// the lower where there is no higher.</summary>
    public int[] CellsAt(double[] x, double[] y)
    {
        if (tiling is not null)
        {
            return tiling.RowsHolding(x, y);
        }

        int[] cells = GridCells.RowsHolding(Mask, x, y);
        for (int corner = 1; corner < 4 && cells.Contains(-1); corner++)
        {
            double left = corner % 2 * 1e-6 * Width;
            double down = corner / 2 * 1e-6 * Height;
            int[] nudged = GridCells.RowsHolding(
                Mask,
                Array.ConvertAll(x, value => value - left),
                Array.ConvertAll(y, value => value - down)
            );
            cells = [.. cells.Zip(nudged, (cell, lower) => cell < 0 ? lower : cell)];
        }

        return cells;
    }

    /// <summary>A point drawn evenly from a cell.</summary>
    public (double X, double Y) RandomPoint(int cell, RandomSource random)
    {
        if (grid is not null)
        {
            double across = grid.X.Coordinate(grid.X.Steps[cell] + random.NextDouble() - 0.5);
            return (across, grid.Y.Coordinate(grid.Y.Steps[cell] + random.NextDouble() - 0.5));
        }

        // By rejection, from a square that holds the whole cell.
        double side = 1.5 * tiling!.NeighbourDistance;
        while (true)
        {
            double x = X[cell] + (side * (random.NextDouble() - 0.5));
            double y = Y[cell] + (side * (random.NextDouble() - 0.5));
            if (tiling.RowsHolding([x], [y])[0] == cell)
            {
                return (x, y);
            }
        }
    }

    /// <summary>The cells that end a row or a column. The rim of a hole is not among them.</summary>
    public IEnumerable<int> OuterCells()
    {
        (int[] across, int[] up) = tiling?.Steps() ?? (grid!.X.Steps, grid.Y.Steps);
        return Ends(up, across).Concat(Ends(across, up));
    }

    /// <summary>
    /// The share of each of this mask's cells that lies within another region. Unless both have upright cells, a cell
    /// goes wholly where its centre is.
    /// </summary>
    public double[] ShareWithin(Habitat region)
    {
        if (grid is null || region.grid is null)
        {
            return Array.ConvertAll(region.CellsAt(X, Y), cell => cell < 0 ? 0.0 : 1);
        }

        var index = new GridIndex(region.grid);
        double[] shares = new double[CellCount];
        for (int cell = 0; cell < shares.Length; cell++)
        {
            foreach ((int row, double height) in Overlaps(Y[cell], Height, region.grid.Y))
            {
                foreach ((int column, double width) in Overlaps(X[cell], Width, region.grid.X))
                {
                    shares[cell] += index.Find(column, row) >= 0 ? width * height : 0;
                }
            }
        }

        return shares;
    }

    public override string ToString()
    {
        string cells = tiling is null
            ? $"{Phrase.Count(CellCount, "cell")} of {Phrase.Number(Width)} by {Phrase.Number(Height)}"
            : $"{Phrase.Whole(CellCount)} {tiling}";
        string area = Metres is double metres
            ? $"{Phrase.Number(Area * metres * metres / 1e6, 6)} km²"
            : $"{Phrase.Number(Area, 6)} squared coordinate units";
        return Mask.IsGeographic
            ? $"{cells}, in degrees, with a true area of {area}"
            : $"{cells}, with an area of {area}";
    }

    private static Grid RequireGrid(SpatialData mask) =>
        mask.Grid switch
        {
            null => throw Errors.BadData(
                "OffLattice",
                $"A mask must be the cell centres of a lattice, and the sites of {mask.Name} are not. "
                    + "Make one with New-HabitatMask, and give it covariates with Join-SpatialData."
            ),
            { X.Length: 1, Y.Length: 1 } => throw Errors.BadData(
                "MaskTooSmall",
                $"The mask {mask.Name} has one cell, whose size cannot be told. Make it with New-HabitatMask."
            ),
            var grid => grid,
        };

    private static (int Earlier, int Later)? FirstRepeat(SpatialData sites, Grid? grid)
    {
        if (grid is not null)
        {
            return new GridIndex(grid).FirstRepeat;
        }

        int[] firsts = SharedLocations.FirstOf(sites, [.. Enumerable.Range(0, sites.SiteCount)]);
        int later = Enumerable.Range(0, firsts.Length).FirstOrDefault(row => firsts[row] != row, -1);
        return later < 0 ? null : (firsts[later], later);
    }

    // The square metres in a square degree: the two radii of curvature times the mean of cos φ over a cell's height.
    private static double SquareDegree(double latitude, double height)
    {
        (double sine, double cosine) = double.SinCosPi(latitude / 180);
        double half = double.DegreesToRadians(height / 2);
        double degree = double.DegreesToRadians(EquatorialRadius) / (1 - (SquaredEccentricity * sine * sine));
        double meanCosine = Math.Max(cosine * Math.Sin(half) / half, half / 4);
        return degree * degree * (1 - SquaredEccentricity) * meanCosine;
    }

    private static IEnumerable<(int Step, double Share)> Overlaps(double centre, double size, GridAxis axis)
    {
        double low = ((centre - (size / 2) - axis.Origin) / axis.Spacing) + 0.5;
        double high = low + (size / axis.Spacing);
        for (int step = (int)Math.Max(0, low); step < Math.Min(high, axis.Length); step++)
        {
            yield return (step, (Math.Min(high, step + 1) - Math.Max(low, step)) / (high - low));
        }
    }

    private static IEnumerable<int> Ends(int[] line, int[] along)
    {
        Dictionary<int, int> first = [];
        Dictionary<int, int> last = [];
        for (int cell = 0; cell < line.Length; cell++)
        {
            if (!first.TryGetValue(line[cell], out int low) || along[cell] < along[low])
            {
                first[line[cell]] = cell;
            }

            if (!last.TryGetValue(line[cell], out int high) || along[cell] > along[high])
            {
                last[line[cell]] = cell;
            }
        }

        return first.Values.Concat(last.Values);
    }
}
