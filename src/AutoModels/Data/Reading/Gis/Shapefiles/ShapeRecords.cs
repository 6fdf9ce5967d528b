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
            figures.Add(GeometryOf(Whole(record, 0), record[4..], work));
            rest = rest[(8 + record.Length)..];
        }

        return figures;
    }

    // Heights and measures follow the same layout, in the types that are 10 and 20 higher.
    private static RawGeometry GeometryOf(int type, ReadOnlySpan<byte> body, Work work)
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
                figure.Polygons.AddRange(RingNesting.Polygons(Rings(body), work));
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
}
