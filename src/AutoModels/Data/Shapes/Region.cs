using AutoModels.Data.Projections;

namespace AutoModels.Data.Shapes;

/// <summary>
/// All the shapes of a table, indexed to say quickly which one holds a point. Edges are filed by the bands of northing
/// that they cross, and a ray from the point meets only those of its band.
/// </summary>
internal sealed class Region
{
    private const int MostBandsPerEdge = 8;
    private readonly Shape?[] shapes;
    private readonly List<Run>?[] bands;
    private readonly bool isGeographic;

    private Region(Shape?[] shapes, bool isGeographic)
    {
        this.shapes = shapes;
        this.isGeographic = isGeographic;
        Shape[] present = [.. shapes.OfType<Shape>()];
        Bounds = present.Aggregate(Extent.Empty, (all, shape) => all.With(shape.Bounds));
        double edges = present.Sum(shape => (double)shape.X.Length);
        double climb = present.Sum(shape => shape.Edges().Sum(edge => Math.Abs(shape.Y[edge + 1] - shape.Y[edge])));
        bands = new List<Run>?[(int)Math.Max(1, edges * Math.Min(0.25, MostBandsPerEdge * Bounds.Height / climb))];
        for (int row = 0; row < shapes.Length; row++)
        {
            File(row);
        }
    }

    public Extent Bounds { get; }

    public static Region Of(SpatialData table) => new(ShapesOf(table), table.IsGeographic);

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
    public int RowHolding(double x, double y) => RowsHolding(x, y).DefaultIfEmpty(-1).First();

    /// <summary>Every row whose shape holds a point, in order.</summary>
    public IEnumerable<int> RowsHolding(double x, double y)
    {
        x = InOwnTurn(x);
        if (!Bounds.Contains(x, y))
        {
            yield break;
        }

        foreach (Run run in bands[Band(y)] ?? [])
        {
            if (x >= run.West && x <= run.East && IsInside(run, x, y))
            {
                yield return run.Row;
            }
        }
    }

    /// <summary>Which points of one line of a grid are inside, at the cost of one ray for the whole line.</summary>
    /// <param name="x">In ascending order.</param>
    public void MarkLine(double[] x, double y, Span<bool> isInside)
    {
        isInside.Clear();
        double[] turns = isGeographic ? [-360, 0, 360] : [0];
        foreach (Run run in y >= Bounds.South && y <= Bounds.North ? bands[Band(y)] ?? [] : [])
        {
            Shape shape = shapes[run.Row]!;
            double[] crossings =
            [
                .. run.Edges.Where(edge => shape.Spans(edge, y)).Select(edge => shape.Crossing(edge, y)).Order(),
            ];
            for (int pair = 0; pair < crossings.Length; pair += 2)
            {
                foreach (double turn in turns)
                {
                    isInside[FirstFrom(x, crossings[pair] + turn)..FirstFrom(x, crossings[pair + 1] + turn)].Fill(true);
                }
            }
        }
    }

    private static int FirstFrom(double[] ascending, double value) =>
        Array.BinarySearch(ascending, value) is < 0 and int missing ? ~missing : Array.BinarySearch(ascending, value);

    private double InOwnTurn(double x) => isGeographic ? Longitudes.Near(x, Bounds.MiddleX) : x;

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

    private void File(int row)
    {
        if (shapes[row] is not { } shape)
        {
            return;
        }

        Extent bounds = shape.Bounds;
        foreach (int edge in shape.Edges())
        {
            int last = Band(Math.Max(shape.Y[edge], shape.Y[edge + 1]));
            for (int band = Band(Math.Min(shape.Y[edge], shape.Y[edge + 1])); band <= last; band++)
            {
                List<Run> runs = bands[band] ??= [];
                if (runs.Count == 0 || runs[^1].Row != row)
                {
                    runs.Add(new(row, bounds.West, bounds.East, []));
                }

                runs[^1].Edges.Add(edge);
            }
        }
    }

    /// <summary>The edges that one shape has in one band.</summary>
    private readonly record struct Run(int Row, double West, double East, List<int> Edges);
}
