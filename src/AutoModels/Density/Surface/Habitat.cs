using AutoModels.Data;
using AutoModels.Data.Grids;
using AutoModels.Data.Search;

namespace AutoModels.Density.Surface;

/// <summary>A lattice table seen as a region: each row is the centre of a whole cell.</summary>
internal sealed class Habitat
{
    private readonly GridIndex index;

    public Habitat(SpatialData mask)
    {
        Mask = mask;
        (X, Y) = PlanarCoordinates(mask);
        Grid = mask.Grid
            ?? throw Errors.BadData(
                "OffLattice",
                $"A mask must be the cell centres of a lattice, and the sites of {mask.Name} are not. "
                    + "Make one with New-HabitatMask, and give it covariates with Join-SpatialData."
            );
        if (Grid.X.Length == 1 && Grid.Y.Length == 1)
        {
            throw Errors.BadData(
                "MaskTooSmall",
                $"The mask {mask.Name} has one cell, whose size cannot be told. Make it with New-HabitatMask."
            );
        }

        index = new(Grid);
        if (index.FirstRepeat is var (earlier, later))
        {
            throw Errors.BadData(
                "DuplicateLocation",
                $"The mask has the cell at {mask.SiteName(later)} twice: "
                    + $"{mask.Where(earlier)} and {mask.Where(later)}. Remove one."
            );
        }
    }

    public SpatialData Mask { get; }

    public Grid Grid { get; }

    public double[] X { get; }

    public double[] Y { get; }

    public int CellCount => X.Length;

    public double CellArea => Grid.X.Spacing * Grid.Y.Spacing;

    public double Area => CellArea * CellCount;

    /// <summary>The coordinates, unless they are degrees, in which areas and distances would be wrong.</summary>
    public static (double[] X, double[] Y) PlanarCoordinates(SpatialData data) =>
        !data.IsGeographic
            ? Locations.Coordinates(data)
            : throw Errors.BadData(
                "GeographicCoordinates",
                $"The coordinates of {data.Name} are longitude and latitude, but density needs lengths. "
                    + "Project them to metres, as UTM does, and name them x and y."
            );

    /// <summary>The row of the cell that holds each point, or -1. A point on a border goes to the higher cell, or to
    /// the lower where there is no higher.</summary>
    public int[] CellsAt(double[] x, double[] y)
    {
        int[] cells = GridCells.RowsHolding(Mask, x, y);
        for (int corner = 1; corner < 4 && cells.Contains(-1); corner++)
        {
            (double left, double down) = (corner % 2 * 1e-6 * Grid.X.Spacing, corner / 2 * 1e-6 * Grid.Y.Spacing);
            int[] nudged = GridCells.RowsHolding(
                Mask,
                Array.ConvertAll(x, value => value - left),
                Array.ConvertAll(y, value => value - down)
            );
            cells = [.. cells.Zip(nudged, (cell, lower) => cell < 0 ? lower : cell)];
        }

        return cells;
    }

    /// <summary>The cells that end a row or a column. The rim of a hole is not among them.</summary>
    public IEnumerable<int> OuterCells() => Ends(Grid.Y.Steps, Grid.X.Steps).Concat(Ends(Grid.X.Steps, Grid.Y.Steps));

    /// <summary>The share of each of this mask's cells that lies within another region.</summary>
    public double[] ShareWithin(Habitat region)
    {
        double[] shares = new double[CellCount];
        for (int cell = 0; cell < shares.Length; cell++)
        {
            foreach ((int row, double height) in Overlaps(Y[cell], Grid.Y.Spacing, region.Grid.Y))
            {
                foreach ((int column, double width) in Overlaps(X[cell], Grid.X.Spacing, region.Grid.X))
                {
                    shares[cell] += region.index.Find(column, row) >= 0 ? width * height : 0;
                }
            }
        }

        return shares;
    }

    /// <summary>
    /// A warning if a region looks like a few of this mask's cells, from whose spacing their size cannot be told.
    /// </summary>
    public string[] CellSizeDoubts(Habitat region) =>
        region.CellArea > 1.5 * CellArea
        && CellsAt(region.X, region.Y)
            .Index()
            .All(cell =>
                cell.Item >= 0
                && Math.Abs(X[cell.Item] - region.X[cell.Index]) + Math.Abs(Y[cell.Item] - region.Y[cell.Index])
                    < 1e-6 * Grid.X.Spacing
            )
            ?
            [
                $"The sites of {region.Mask.Name} are centres of the mask's cells, "
                    + $"but by their spacing they were taken for {region}. "
                    + "If they stand for the mask's own cells, add up their rows of the prediction with no -NewData.",
            ]
            : [];

    public override string ToString() =>
        $"{Phrase.Count(CellCount, "cell")} of {Phrase.Number(Grid.X.Spacing)} by {Phrase.Number(Grid.Y.Spacing)}, "
        + $"with an area of {Phrase.Number(Area, 6)}";

    private static IEnumerable<(int Step, double Share)> Overlaps(double centre, double size, GridAxis axis)
    {
        double low = ((centre - (size / 2) - axis.Origin) / axis.Spacing) + 0.5,
            high = low + (size / axis.Spacing);
        for (int step = (int)Math.Max(0, low); step < Math.Min(high, axis.Length); step++)
        {
            yield return (step, (Math.Min(high, step + 1) - Math.Max(low, step)) / (high - low));
        }
    }

    private static IEnumerable<int> Ends(int[] line, int[] along)
    {
        Dictionary<int, int> first = [],
            last = [];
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
