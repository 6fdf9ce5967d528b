using AutoModels.Data.Projections;

namespace AutoModels.Data.Shapes;

/// <summary>
/// One site's polygons, as closed rings laid end to end. Each outer ring runs anticlockwise, and is followed by its
/// holes, which run clockwise.
/// </summary>
/// <param name="RingEnds">The position after each ring's last point.</param>
internal sealed record Shape(double[] X, double[] Y, int[] RingEnds)
{
    public IEnumerable<Range> Rings => RingEnds.Select((end, ring) => (ring == 0 ? 0 : RingEnds[ring - 1])..end);

    /// <summary>In square units of the coordinates.</summary>
    public double Area => Rings.Sum(SignedArea);

    public Extent Bounds => Extent.Of(X, Y);

    public bool IsWellFormed =>
        X.Length == Y.Length
        && RingEnds is [.., int last]
        && last == X.Length
        && RingEnds.Prepend(0).Zip(RingEnds).All(ring => ring.Second - ring.First >= 4);

    /// <summary>
    /// Whether a ray from a point to the east crosses an edge. A point on a border is in the shape to its north-east.
    /// </summary>
    public bool RayCrosses(int edge, double x, double y) => Spans(edge, y) && x < Crossing(edge, y);

    /// <summary>Whether the edge from a point to the next one reaches a northing.</summary>
    public bool Spans(int edge, double y) => Y[edge] <= y != Y[edge + 1] <= y;

    /// <summary>
    /// Where an edge is at a northing. It is reckoned from the lower end, so two shapes agree on a shared edge.
    /// </summary>
    public double Crossing(int edge, double y)
    {
        int low = Y[edge] < Y[edge + 1] ? edge : edge + 1;
        int high = (2 * edge) + 1 - low;
        return X[low] + ((y - Y[low]) / (Y[high] - Y[low]) * (X[high] - X[low]));
    }

    /// <summary>The first point of each edge.</summary>
    public IEnumerable<int> Edges() =>
        Rings.SelectMany(ring => Enumerable.Range(ring.Start.Value, ring.End.Value - ring.Start.Value - 1));

    /// <summary>Each polygon's rings, with the outer one first.</summary>
    public List<List<Range>> Polygons()
    {
        List<List<Range>> polygons = [];
        foreach (Range ring in Rings)
        {
            if (polygons.Count == 0 || SignedArea(ring) > 0)
            {
                polygons.Add([]);
            }

            polygons[^1].Add(ring);
        }

        return polygons;
    }

    public bool Contains(double x, double y) => Edges().Count(edge => RayCrosses(edge, x, y)) % 2 == 1;

    /// <summary>Positive for an outer ring.</summary>
    public double SignedArea(Range ring)
    {
        // From the ring's own first point, so that large coordinates lose no digits.
        int first = ring.Start.Value;
        double twice = 0;
        for (int point = first + 1; point < ring.End.Value - 1; point++)
        {
            twice += (X[point] - X[first]) * (Y[point + 1] - Y[first]);
            twice -= (X[point + 1] - X[first]) * (Y[point] - Y[first]);
        }

        return twice / 2;
    }

    public Shape Moved(PointMove move, Work work)
    {
        double[] x = new double[X.Length];
        double[] y = new double[X.Length];
        for (int point = 0; point < x.Length; point++)
        {
            work.CheckCancelled();
            (x[point], y[point]) = move(X[point], Y[point]);
        }

        return new(x, y, RingEnds);
    }
}
