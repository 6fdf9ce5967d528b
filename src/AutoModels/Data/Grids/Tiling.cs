using AutoModels.Data.Search;

namespace AutoModels.Data.Grids;

/// <summary>
/// Cells that repeat regularly but not in upright rows and columns: hexagons, or a grid that has been turned or
/// reprojected. Each site is a centre, and its cell is the ground that is nearer to it than to any other centre.
/// </summary>
internal sealed class Tiling
{
    // A reprojected grid bends, so a centre may lie this share of a step from where the usual steps would put it.
    private const double MostBend = 0.25;

    private readonly double[] x;
    private readonly double[] y;
    private readonly LocationTree tree;
    private readonly LatticeBasis basis;

    private Tiling(Locations centres, LocationTree tree, LatticeBasis basis, Work work)
    {
        x = centres.Axes[0];
        y = centres.Axes[1];
        this.tree = tree;
        this.basis = basis;
        Areas = new double[x.Length];
        for (int cell = 0; cell < Areas.Length; cell++)
        {
            work.CheckCancelled();
            Areas[cell] = new LatticeBasis(StepFrom(cell, basis.First), StepFrom(cell, basis.Second)).Area;
        }

        MeanArea = Areas.Average();
    }

    /// <summary>Each cell's area. Those of a reprojected grid differ a little across the map.</summary>
    public double[] Areas { get; }

    public double MeanArea { get; }

    /// <summary>The distance from a centre to the nearest other.</summary>
    public double Spacing => basis.First.Length;

    /// <summary>A distance that takes in the cells that share a side, and no others.</summary>
    public double NeighbourDistance => basis.NeighbourDistance;

    public bool IsHexagonal => basis.IsHexagonal;

    /// <summary>
    /// Null if the sites are scattered, or are the cells of an ordinary <see cref="Grid"/>. Ask this first, since
    /// upright hexagons also pass for a grid that has every other cell empty.
    /// </summary>
    public static Tiling? Of(SpatialData data, Work work)
    {
        if (data.SiteCount < LatticeBasis.FewestSites || data.Grid is { IsStaggered: false })
        {
            return null;
        }

        (double[] x, double[] y) = Locations.Coordinates(data);
        var centres = new Locations(x, y);
        var tree = new LocationTree(centres, work);
        LatticeBasis? basis = LatticeBasis.Find(centres, tree);
        bool isUpright =
            basis is { First: var step } && Math.Min(Math.Abs(step.X), Math.Abs(step.Y)) < 0.06 * step.Length;
        bool isGridWithSlips =
            data.Grid is null && isUpright && basis?.IsHexagonal == false && AreInLines(x) && AreInLines(y);
        return basis is null || isGridWithSlips ? null : new(centres, tree, basis, work);
    }

    /// <summary>For each point, the row whose cell holds it, or -1.</summary>
    public int[] RowsHolding(double[] pointX, double[] pointY, Work? work = null)
    {
        int[] rows = new int[pointX.Length];
        var points = new Locations(pointX, pointY);
        for (int point = 0; point < rows.Length; point++)
        {
            work?.CheckCancelled();
            int cell = double.IsFinite(pointX[point] + pointY[point]) ? Nearest(points, point) : -1;
            bool isHeld = cell >= 0 && basis.CellHolds(new(pointX[point] - x[cell], pointY[point] - y[cell]));
            rows[point] = isHeld ? cell : -1;
        }

        return rows;
    }

    /// <summary>Each cell's place along the two directions in which the cells repeat, as a grid's steps are.</summary>
    public (int[] Across, int[] Up) Steps()
    {
        int[] across = new int[x.Length];
        int[] up = new int[x.Length];
        for (int cell = 0; cell < x.Length; cell++)
        {
            (double first, double second) = basis.StepsTo(new(x[cell] - x[0], y[cell] - y[0]));
            across[cell] = (int)Math.Round(first);
            up[cell] = (int)Math.Round(second);
        }

        return (across, up);
    }

    /// <summary>"hexagons 100 apart".</summary>
    public override string ToString() =>
        $"{(IsHexagonal ? "hexagons" : "tilted cells")} {Phrase.Number(Spacing)} apart";

    // Cells that are tilted or bent seldom share a coordinate exactly.
    private static bool AreInLines(double[] values) => 2 * values.Distinct().Count() <= values.Length;

    // The step to the real neighbour on either side, or the usual one for a cell that has none.
    private Offset StepFrom(int cell, Offset usual)
    {
        var expected = new Locations([x[cell] + usual.X, x[cell] - usual.X], [y[cell] + usual.Y, y[cell] - usual.Y]);
        for (int side = 0; side < 2; side++)
        {
            int other = Nearest(expected, side);
            double miss = double.Hypot(x[other] - expected.Axes[0][side], y[other] - expected.Axes[1][side]);
            if (miss <= MostBend * Spacing)
            {
                return new(x[other] - x[cell], y[other] - y[cell]);
            }
        }

        return usual;
    }

    private int Nearest(Locations points, int point)
    {
        Span<int> found = [0];
        tree.Nearest(points, point, found, stackalloc double[1]);
        return found[0];
    }
}
