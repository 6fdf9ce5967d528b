using System.Buffers.Binary;
using AutoModels.Data.Shapes;

namespace AutoModels.Data.Reading.Gis.Shapefiles;

/// <summary>
/// Reads the geometry of a .shp file. Every count is checked against the bytes that are there before memory is spent
/// on it, and a broken ring is passed on to be mended.
/// </summary>
internal static class ShapeRecords
{
    private const int HeaderBytes = 100;
    private const int BoxBytes = 32;
    private const int PointBytes = 16;

    public static List<RawGeometry> Read(ReadOnlySpan<byte> file, Work work)
    {
        // Lengths are big-endian, and count pairs of bytes.
        ReadOnlySpan<byte> rest = Part(file, 0, 2L * BinaryPrimitives.ReadInt32BigEndian(Part(file, 24, 4)));
        rest = Part(rest, HeaderBytes, rest.Length - HeaderBytes);
        List<RawGeometry> figures = [];
        while (!rest.IsEmpty)
        {
            work.CheckCancelled();
            ReadOnlySpan<byte> record = Part(rest, 8, 2L * BinaryPrimitives.ReadInt32BigEndian(Part(rest, 4, 4)));
            figures.Add(GeometryOf(Whole(record, 0), record[4..]));
            rest = rest[(8 + record.Length)..];
        }

        return figures;
    }

    // Heights and measures follow the same layout, in the types that are 10 and 20 higher.
    private static RawGeometry GeometryOf(int type, ReadOnlySpan<byte> body)
    {
        var figure = new RawGeometry();
        switch (type)
        {
            case 0:
                break;
            case 1 or 11 or 21:
                // Below −1e38 is the format's mark of no data.
                figure.Points.AddRange(Points(body, 0, 1).Where(point => point.X > -1e38));
                break;
            case 8 or 18 or 28:
                figure.Points.AddRange(Points(body, BoxBytes + 4, Whole(body, BoxBytes)));
                break;
            case 5 or 15 or 25:
                Nest(Rings(body), figure);
                break;
            case 3 or 13 or 23 or 31:
                figure.HasLines = true;
                break;
            default:
                throw new InvalidDataException($"{type} is no type of shape");
        }

        return figure;
    }

    private static List<(double X, double Y)[]> Rings(ReadOnlySpan<byte> body)
    {
        int ringCount = Whole(body, BoxBytes);
        ReadOnlySpan<byte> starts = Part(body, BoxBytes + 8, 4L * ringCount);
        (double X, double Y)[] points = Points(body, BoxBytes + 8 + starts.Length, Whole(body, BoxBytes + 4));
        List<(double X, double Y)[]> rings = [];
        for (int ring = 0; ring < ringCount; ring++)
        {
            int start = Whole(starts, 4 * ring);
            int end = ring + 1 < ringCount ? Whole(starts, 4 * (ring + 1)) : points.Length;
            rings.Add(
                start >= 0 && start <= end && end <= points.Length
                    ? points[start..end]
                    : throw new InvalidDataException("A ring lies outside its shape's points")
            );
        }

        return rings.FindAll(ring => ring.Length > 0);
    }

    // Outer rings run clockwise and holes the other way, in any order. A hole that nothing holds is an outer ring.
    private static void Nest(List<(double X, double Y)[]> rings, RawGeometry figure)
    {
        Ring[] all = [.. rings.Select(points => new Ring(points))];
        Ring[] outer = [.. all.Where(ring => ring.Area <= 0).OrderByDescending(ring => ring.Area)];
        foreach (Ring ring in all)
        {
            if (ring.Area > 0 && Array.Find(outer, shell => shell.Holds(ring)) is { } holder)
            {
                holder.Polygon.Add(ring.Polygon[0]);
            }
            else
            {
                figure.Polygons.Add(ring.Polygon);
            }
        }
    }

    private static (double X, double Y)[] Points(ReadOnlySpan<byte> body, int start, int count)
    {
        ReadOnlySpan<byte> bytes = Part(body, start, (long)count * PointBytes);
        var points = new (double X, double Y)[count];
        for (int point = 0; point < count; point++)
        {
            ReadOnlySpan<byte> pair = bytes[(point * PointBytes)..];
            points[point] = (
                BinaryPrimitives.ReadDoubleLittleEndian(pair),
                BinaryPrimitives.ReadDoubleLittleEndian(pair[8..])
            );
        }

        return points;
    }

    private static int Whole(ReadOnlySpan<byte> bytes, int start) =>
        BinaryPrimitives.ReadInt32LittleEndian(Part(bytes, start, 4));

    private static ReadOnlySpan<byte> Part(ReadOnlySpan<byte> bytes, int start, long length) =>
        length >= 0 && start + length <= bytes.Length
            ? bytes.Slice(start, (int)length)
            : throw new InvalidDataException("The .shp has fewer bytes than it claims");

    private sealed class Ring
    {
        private readonly Shape shape;
        private readonly Extent bounds;

        public Ring((double X, double Y)[] points)
        {
            (double X, double Y)[] closed = [.. points, points[0]];
            shape = new(
                Array.ConvertAll(closed, point => point.X),
                Array.ConvertAll(closed, point => point.Y),
                [closed.Length]
            );
            bounds = shape.Bounds;
            Area = shape.Area;
            Polygon = [points];
        }

        /// <summary>Negative if it runs clockwise.</summary>
        public double Area { get; }

        /// <summary>Its own points, and then those of its holes.</summary>
        public List<(double X, double Y)[]> Polygon { get; }

        // A hole may touch its outer ring at one point, so two are tried.
        public bool Holds(Ring hole) =>
            bounds.With(hole.bounds) == bounds
            && (shape.Contains(hole.shape.X[0], hole.shape.Y[0]) || shape.Contains(hole.shape.X[1], hole.shape.Y[1]));
    }
}
