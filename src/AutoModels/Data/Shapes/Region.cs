using System.Runtime.InteropServices;

namespace AutoModels.Data.Shapes;

/// <summary>
/// All the shapes of a table, indexed to say quickly which one holds a point. Edges are filed by the bands of northing
/// that they cross, and a ray from the point meets only those of its band. Within a band, shapes run from the west.
/// </summary>
internal sealed class Region
{
    private const int MostBandsPerEdge = 2;
    private readonly Shape?[] shapes;
    private readonly List<Run>?[] bands;

    // What may be added to an x without moving the point: whole turns, for a longitude.
    private readonly double[] turns;

    public Region(Shape?[] shapes, bool isGeographic, Work work)
    {
        this.shapes = shapes;
        turns = isGeographic ? [0, -360, 360] : [0];
        Shape[] present = [.. shapes.OfType<Shape>()];
        Bounds = present.Aggregate(Extent.Empty, (all, shape) => all.With(shape.Bounds));
        double edges = present.Sum(shape => (double)shape.X.Length);
        double climb = present.Sum(shape => shape.Edges().Sum(edge => Math.Abs(shape.Y[edge + 1] - shape.Y[edge])));
        double bandCount = edges * Math.Min(0.25, MostBandsPerEdge * Bounds.Height / climb);
        bands = new List<Run>?[bandCount > 1 ? (int)bandCount : 1];
        Extent[] bounds = Array.ConvertAll(shapes, shape => shape?.Bounds ?? Extent.Empty);
        int[] westToEast = [.. Enumerable.Range(0, shapes.Length)];
        Array.Sort(Array.ConvertAll(bounds, extent => extent.West), westToEast);
        foreach (int row in westToEast)
        {
            work.CheckCancelled();
            File(row, bounds[row]);
        }
    }

    public Extent Bounds { get; }

    public static Region Of(SpatialData table, Work? work = null) =>
        new(ShapesOf(table), table.IsGeographic, work ?? new());

    /// <summary>A table's shapes, or an error if it has none.</summary>
    public static Shape?[] ShapesOf(SpatialData table) =>
        table.Metadata.Shapes is { } shapes && Array.Exists(shapes, shape => shape is not null)
            ? shapes
            : throw Errors.BadData(
                "NoShapes",
                $"{table.Name} has no polygons. Import them from a shapefile, a GeoPackage, GeoJSON or a column of WKT."
            );

    public bool Contains(double x, double y) => RowHolding(x, y) >= 0;

    /// <summary>The first row whose shape holds a point, or -1.</summary>
    public int RowHolding(double x, double y) => Search(x, y, holders: null);

    /// <summary>For each point, the first row whose shape holds it, or -1.</summary>
    public int[] RowsHolding(double[] x, double[] y, Work work)
    {
        int[] rows = new int[x.Length];
        for (int point = 0; point < rows.Length; point++)
        {
            work.CheckCancelled();
            rows[point] = RowHolding(x[point], y[point]);
        }

        return rows;
    }

    /// <summary>
    /// Replaces the list's contents with every row whose shape holds a point, since shapes may overlap.
    /// </summary>
    public void RowsHolding(double x, double y, List<int> rows)
    {
        rows.Clear();
        Search(x, y, rows);
        rows.Sort();
    }

    /// <summary>
    /// The stretches of one line of a grid that are inside, at the cost of one ray for the whole line.
    /// </summary>
    /// <param name="x">In ascending order.</param>
    public List<Range> StretchesOn(double[] x, double y)
    {
        List<(int Start, int End)> found = [];
        foreach (Run run in RunsAt(y))
        {
            Shape shape = shapes[run.Row]!;
            IEnumerable<double> crossings = run
                .Edges.Where(edge => shape.Spans(edge, y))
                .Select(edge => shape.Crossing(edge, y));
            foreach (double[] pair in crossings.Order().Chunk(2))
            {
                found.AddRange(turns.Select(turn => (FirstFrom(x, pair[0] + turn), FirstFrom(x, pair[1] + turn))));
            }
        }

        List<Range> merged = [];
        foreach ((int start, int end) in found.Where(stretch => stretch.Start < stretch.End).Order())
        {
            if (merged is [.., var last] && start <= last.End.Value)
            {
                merged[^1] = last.Start..Math.Max(end, last.End.Value);
            }
            else
            {
                merged.Add(start..end);
            }
        }

        return merged;
    }

    private static int FirstFrom(double[] ascending, double value)
    {
        int position = Array.BinarySearch(ascending, value);
        return position < 0 ? ~position : position;
    }

    private ReadOnlySpan<Run> RunsAt(double y) =>
        y >= Bounds.South && y <= Bounds.North ? CollectionsMarshal.AsSpan(bands[Band(y)]) : [];

    private static int CountStartingBy(ReadOnlySpan<Run> runs, double x)
    {
        int low = 0;
        for (int high = runs.Length; low < high; )
        {
            int middle = (low + high) / 2;
            if (runs[middle].West <= x)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    // Returns the first row that holds the point, and lists them all if asked.
    private int Search(double x, double y, List<int>? holders)
    {
        ReadOnlySpan<Run> runs = RunsAt(y);
        int first = -1;
        foreach (double turn in turns)
        {
            double along = x + turn;
            for (int at = CountStartingBy(runs, along) - 1; at >= 0 && runs[at].Reach >= along; at--)
            {
                Run run = runs[at];
                if (run.East >= along && holders?.Contains(run.Row) != true && IsInside(run, along, y))
                {
                    holders?.Add(run.Row);
                    first = first < 0 ? run.Row : Math.Min(first, run.Row);
                }
            }
        }

        return first;
    }

    private bool IsInside(Run run, double x, double y)
    {
        bool isInside = false;
        foreach (int edge in run.Edges)
        {
            isInside ^= shapes[run.Row]!.RayCrosses(edge, x, y);
        }

        return isInside;
    }

    private int Band(double y) =>
        Math.Clamp((int)((y - Bounds.South) / Bounds.Height * bands.Length), 0, bands.Length - 1);

    private void File(int row, Extent bounds)
    {
        if (shapes[row] is not { } shape)
        {
            return;
        }

        foreach (int edge in shape.Edges())
        {
            int last = Band(Math.Max(shape.Y[edge], shape.Y[edge + 1]));
            for (int band = Band(Math.Min(shape.Y[edge], shape.Y[edge + 1])); band <= last; band++)
            {
                List<Run> runs = bands[band] ??= [];
                if (runs.Count == 0 || runs[^1].Row != row)
                {
                    double reach = runs.Count == 0 ? bounds.East : Math.Max(bounds.East, runs[^1].Reach);
                    runs.Add(new(row, bounds.West, bounds.East, reach, []));
                }

                runs[^1].Edges.Add(edge);
            }
        }
    }

    /// <summary>The edges that one shape has in one band.</summary>
    /// <param name="Reach">How far east this shape, or any before it in the band, extends.</param>
    private readonly record struct Run(int Row, double West, double East, double Reach, List<int> Edges);
}
