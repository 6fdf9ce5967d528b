using AutoModels.Data.Shapes;

namespace AutoModels.Data.Reading.Gis.Shapefiles;

/// <summary>
/// Gives each hole to its outer ring, which a shapefile does not say. Outer rings run clockwise and holes the other
/// way, in any order.
/// </summary>
internal static class RingNesting
{
    /// <summary>Each outer ring, followed by its holes. A hole that nothing holds is an outer ring.</summary>
    public static List<List<(double X, double Y)[]>> Polygons(List<(double X, double Y)[]> rings, Work work)
    {
        if (rings.Count == 1)
        {
            return [rings];
        }

        List<Ring> all = rings.ConvertAll(points => new Ring(points));
        Ring[] smallestFirst = [.. all.Where(ring => !ring.IsHole).OrderByDescending(ring => ring.Area)];
        Region? outer = null;
        List<int> holders = [];
        Ring? HolderOf(Ring hole)
        {
            outer ??= new(Array.ConvertAll(smallestFirst, ring => ring.Shape), isGeographic: false, work);

            // A hole may touch its outer ring at one point, so two are tried.
            List<int> candidates = [];
            for (int point = 0; point < 2; point++)
            {
                outer.RowsHolding(hole.Shape.X[point], hole.Shape.Y[point], holders);
                candidates.AddRange(holders);
            }

            candidates.Sort();
            return candidates.Select(place => smallestFirst[place]).FirstOrDefault(ring => ring.Spans(hole));
        }

        List<List<(double X, double Y)[]>> polygons = [];
        foreach (Ring ring in all)
        {
            work.CheckCancelled();
            if (ring.IsHole && HolderOf(ring) is { } holder)
            {
                holder.Polygon.Add(ring.Polygon[0]);
            }
            else
            {
                polygons.Add(ring.Polygon);
            }
        }

        return polygons;
    }

    private sealed class Ring
    {
        private readonly Extent bounds;

        public Ring((double X, double Y)[] points)
        {
            (double X, double Y)[] closed = [.. points, points[0]];
            Shape = new(
                Array.ConvertAll(closed, point => point.X),
                Array.ConvertAll(closed, point => point.Y),
                [closed.Length]
            );
            bounds = Shape.Bounds;
            Area = Shape.Area;
            Polygon = [points];
        }

        public Shape Shape { get; }

        /// <summary>Negative if it runs clockwise.</summary>
        public double Area { get; }

        public bool IsHole => Area > 0;

        /// <summary>Its own points, and then those of its holes.</summary>
        public List<(double X, double Y)[]> Polygon { get; }

        public bool Spans(Ring other) => bounds.With(other.bounds) == bounds;
    }
}
