using System.Runtime.CompilerServices;
using AutoModels.Numerics;

namespace AutoModels.Data.Shapes;

/// <summary>
/// Finds whether two shapes' borders meet. It compares edges and not only their ends, so a corner that lies along
/// another's side counts, and so do borders that cross. One of these serves one thread.
/// </summary>
/// <param name="snap">The widest gap that counts as none.</param>
/// <param name="rounding">The gap that arithmetic alone can make.</param>
/// <param name="inDegrees">Whether the snap is a distance on the ground, in degrees of latitude.</param>
internal sealed class BorderContact(double snap, double rounding, bool inDegrees)
{
    // The points that lie within the snap of one corner are less than this many snaps apart.
    private const int CornerSnaps = 3;
    private readonly EdgeList ours = new();
    private readonly EdgeList theirs = new();
    private Extent shared;

    /// <param name="window">Where the two shapes' extents, widened by the snap, overlap.</param>
    /// <param name="needsLength">Whether a single point is too little.</param>
    [MethodImpl(Vectors.Hot)]
    public bool Meet(Shape one, Shape other, Extent window, bool needsLength)
    {
        double narrowing = inDegrees ? double.CosPi(window.MiddleY / 180) : 1;
        ours.Fill(one, window, narrowing);
        theirs.Fill(other, window, narrowing);
        shared = Extent.Empty;

        // Both lists run along the window, so each edge meets only those that start before it ends.
        for (int i = 0, j = 0; i < ours.Count && j < theirs.Count; )
        {
            bool isOurTurn = ours.Starts[i] <= theirs.Starts[j];
            Edge edge = isOurTurn ? ours.Edges[i++] : theirs.Edges[j++];
            EdgeList rest = isOurTurn ? theirs : ours;
            for (int k = isOurTurn ? j : i; k < rest.Count && rest.Starts[k] <= edge.End + snap; k++)
            {
                if (Settles(edge, rest.Edges[k], needsLength))
                {
                    return true;
                }
            }
        }

        return false;
    }

    [MethodImpl(Vectors.Hot)]
    private bool Settles(in Edge one, in Edge other, bool needsLength)
    {
        Extent contact = WithEndsNear(WithEndsNear(Extent.Empty, one, other), other, one);
        if (one.Crossing(other, rounding) is var (x, y))
        {
            contact = contact.With(new(x, y, x, y));
        }
        else if (contact.IsEmpty || (needsLength && contact.Diagonal <= CornerSnaps * rounding))
        {
            return false;
        }

        shared = shared.With(contact);
        return !needsLength || shared.Diagonal > CornerSnaps * snap;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Extent WithEndsNear(Extent contact, in Edge ends, in Edge side)
    {
        contact = side.IsWithin(snap, ends.X1, ends.Y1)
            ? contact.With(new(ends.X1, ends.Y1, ends.X1, ends.Y1))
            : contact;
        return side.IsWithin(snap, ends.X2, ends.Y2) ? contact.With(new(ends.X2, ends.Y2, ends.X2, ends.Y2)) : contact;
    }

    /// <param name="End">How far it reaches along the window.</param>
    private readonly record struct Edge(double X1, double Y1, double X2, double Y2, double End)
    {
        private double Across => X2 - X1;

        private double Up => Y2 - Y1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool IsWithin(double reach, double x, double y)
        {
            double along = (((x - X1) * Across) + ((y - Y1) * Up)) / ((Across * Across) + (Up * Up));
            along = along > 0 ? Math.Min(along, 1) : 0;
            double east = x - X1 - (along * Across);
            double north = y - Y1 - (along * Up);
            return (east * east) + (north * north) <= reach * reach;
        }

        /// <summary>Where each edge passes clean through the other, or null.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double X, double Y)? Crossing(in Edge other, double rounding)
        {
            if (!Parts(other, rounding) || !other.Parts(this, rounding))
            {
                return null;
            }

            double share = other.Side(X1, Y1) / (other.Side(X1, Y1) - other.Side(X2, Y2));
            return (X1 + (share * Across), Y1 + (share * Up));
        }

        // Whether the other's ends are on opposite sides of this edge's line.
        private bool Parts(in Edge other, double rounding)
        {
            double first = Side(other.X1, other.Y1);
            double second = Side(other.X2, other.Y2);
            double margin = rounding * (Math.Abs(Across) + Math.Abs(Up));
            return first * second < 0 && Math.Min(Math.Abs(first), Math.Abs(second)) > margin;
        }

        private double Side(double x, double y) => (Across * (y - Y1)) - (Up * (x - X1));
    }

    /// <summary>The edges of a shape that enter a window, in order along its longer side.</summary>
    private sealed class EdgeList
    {
        private double[] starts = new double[16];
        private Edge[] edges = new Edge[16];

        public double[] Starts => starts;

        public Edge[] Edges => edges;

        public int Count { get; private set; }

        /// <param name="narrowing">The length of a unit of x, in units of y.</param>
        [MethodImpl(Vectors.Hot)]
        public void Fill(Shape shape, Extent window, double narrowing)
        {
            double[] x = shape.X;
            double[] y = shape.Y;
            bool isWide = window.Width > window.Height;
            Count = 0;
            int from = 0;
            foreach (int end in shape.RingEnds)
            {
                for (int to = from + 1; to < end; from++, to++)
                {
                    if (
                        Reaches(x[from], x[to], window.West, window.East)
                        && Reaches(y[from], y[to], window.South, window.North)
                    )
                    {
                        double x1 = narrowing * x[from];
                        double x2 = narrowing * x[to];
                        (double first, double second) = isWide ? (x1, x2) : (y[from], y[to]);
                        Add(Math.Min(first, second), new(x1, y[from], x2, y[to], Math.Max(first, second)));
                    }
                }

                from = end;
            }

            Array.Sort(starts, edges, 0, Count);
        }

        private static bool Reaches(double first, double second, double low, double high) =>
            (first >= low || second >= low) && (first <= high || second <= high);

        private void Add(double start, Edge edge)
        {
            if (Count == starts.Length)
            {
                Array.Resize(ref starts, 2 * Count);
                Array.Resize(ref edges, 2 * Count);
            }

            starts[Count] = start;
            edges[Count] = edge;
            Count++;
        }
    }
}
