using System.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO;

namespace AutoModels.Data.Shapes;

/// <summary>
/// All that is asked of NetTopologySuite: to read WKT and GeoPackage's binary form, and to mend rings.
/// </summary>
internal static class Geometries
{
    // Holes times points, past which the library's own check of a shape is slow.
    private const double ManyHoleTests = 1e6;

    private static GeometryFactory Factory => GeometryFactory.Default;

    /// <summary>
    /// A figure's polygons as a valid shape with a point inside. Nothing may be left of a broken one.
    /// </summary>
    public static (Shape? Shape, double X, double Y, bool WasMended) Settle(RawGeometry figure, Work work)
    {
        bool wasOpen =
            figure.WasOpen
            || figure.Polygons.Exists(rings => rings.Exists(ring => ring.Length < 4 || ring[0] != ring[^1]));
        MultiPolygon given = Factory.CreateMultiPolygon([
            .. figure.Polygons.Select(rings => ToPolygon(rings.ConvertAll(ToRing))),
        ]);
        bool isValid = IsPlainlyValid(given, work) || given.IsValid;
        Geometry whole = isValid ? given : GeometryFixer.Fix(given);
        if (whole.IsEmpty)
        {
            return (null, double.NaN, double.NaN, true);
        }

        Point inside = whole.InteriorPoint;
        return (ToShape(whole), inside.X, inside.Y, wasOpen || !isValid);
    }

    /// <summary>Null if the text is not WKT.</summary>
    public static RawGeometry? FromWkt(string text)
    {
        Geometry? Parse(bool closesRings)
        {
            try
            {
                return new WKTReader { FixStructure = closesRings }.Read(text);
            }
            catch (Exception error) when (error is ParseException or ArgumentException or FormatException)
            {
                return null;
            }
        }

        // The reader fails in a way of its own on letters past ASCII.
        return !Ascii.IsValid(text) ? null
            : Parse(closesRings: false) is { } sound ? ToRaw(sound, new())
            : Parse(closesRings: true) is { } closed ? ToRaw(closed, new() { WasOpen = true })
            : null;
    }

    public static RawGeometry FromGeoPackage(byte[] blob)
    {
        try
        {
            return ToRaw(new GeoPackageGeoReader { RepairRings = false }.Read(blob), new());
        }
        catch (Exception error) when (error is ParseException or ArgumentException)
        {
            return ToRaw(new GeoPackageGeoReader { RepairRings = true }.Read(blob), new() { WasOpen = true });
        }
    }

    /// <summary>A shape, or else the point, in a GeoPackage's binary form.</summary>
    public static byte[] ToGeoPackage(Shape? shape, double x, double y, int systemId)
    {
        LinearRing Ring(Range ring) => ToRing([.. shape.X[ring].Zip(shape.Y[ring])]);
        Geometry geometry = shape is null
            ? Factory.CreatePoint(new Coordinate(x, y))
            : Factory.CreateMultiPolygon([.. shape.Polygons().Select(rings => ToPolygon(rings.ConvertAll(Ring)))]);
        geometry.SRID = systemId;
        return new GeoPackageGeoWriter { HandleOrdinates = Ordinates.XY }.Write(geometry);
    }

    // The library tests each hole against every edge of its outer ring, which takes minutes for a land of lakes. If no
    // rings touch, a shape is valid when each hole lies directly in its own outer ring, and no outer ring in another.
    private static bool IsPlainlyValid(MultiPolygon whole, Work work)
    {
        Polygon[] parts = Array.ConvertAll(whole.Geometries, part => (Polygon)part);
        if (parts.Sum(part => (double)part.Holes.Length * part.Shell.NumPoints) < ManyHoleTests)
        {
            return false;
        }

        (LineString Line, Polygon Part)[] rings =
        [
            .. parts.SelectMany(part => RingsOf(part).Select(ring => (ring, part))),
        ];
        Shape[] shapes = Array.ConvertAll(rings, ring => ShapeOf(ring.Line.Coordinates, [ring.Line.NumPoints]));
        double[] areas = Array.ConvertAll(shapes, shape => Math.Abs(shape.Area));
        if (areas.Contains(0) || !Factory.CreateMultiLineString(Array.ConvertAll(rings, ring => ring.Line)).IsSimple)
        {
            return false;
        }

        var region = new Region(shapes, isGeographic: false, work);
        List<int> holders = [];
        bool IsOuter(int ring) => ReferenceEquals(rings[ring].Line, rings[ring].Part.Shell);
        bool IsInPlace(int ring)
        {
            work.CheckCancelled();
            region.RowsHolding(shapes[ring].X[0], shapes[ring].Y[0], holders);
            holders.Remove(ring);
            int holder = holders.Count == 0 ? -1 : holders.MinBy(other => areas[other]);
            bool isOnLand = holder >= 0 && IsOuter(holder);
            return IsOuter(ring) ? !isOnLand : isOnLand && ReferenceEquals(rings[holder].Part, rings[ring].Part);
        }

        return Enumerable.Range(0, rings.Length).All(IsInPlace);
    }

    private static Shape ShapeOf(IReadOnlyList<Coordinate> points, int[] ringEnds) =>
        new([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)], ringEnds);

    private static Polygon ToPolygon(List<LinearRing> rings) => Factory.CreatePolygon(rings[0], [.. rings.Skip(1)]);

    private static LinearRing ToRing((double X, double Y)[] points)
    {
        List<Coordinate> ring = [.. points.Select(point => new Coordinate(point.X, point.Y))];
        while (ring.Count > 0 && (ring.Count < 4 || !ring[0].Equals2D(ring[^1])))
        {
            ring.Add(ring[0].Copy());
        }

        return Factory.CreateLinearRing([.. ring]);
    }

    private static IEnumerable<LineString> RingsOf(Polygon polygon) => polygon.InteriorRings.Prepend(polygon.Shell);

    private static RawGeometry ToRaw(Geometry geometry, RawGeometry figure)
    {
        switch (geometry)
        {
            case { IsEmpty: true }:
                break;
            case Point point:
                figure.Points.Add((point.X, point.Y));
                break;
            case Polygon polygon:
                figure.Polygons.Add([
                    .. RingsOf(polygon).Select(ring => Array.ConvertAll(ring.Coordinates, point => (point.X, point.Y))),
                ]);
                break;
            case GeometryCollection parts:
                Array.ForEach(parts.Geometries, part => ToRaw(part, figure));
                break;
            default:
                figure.HasLines = true;
                break;
        }

        return figure;
    }

    private static Shape ToShape(Geometry valid)
    {
        List<Coordinate> points = [];
        List<int> ends = [];
        foreach (Polygon polygon in PolygonExtracter.GetPolygons(valid).Cast<Polygon>())
        {
            foreach (LinearRing ring in RingsOf(polygon).Cast<LinearRing>().Where(ring => !ring.IsEmpty))
            {
                bool isOuter = ReferenceEquals(ring, polygon.Shell);
                points.AddRange(ring.IsCCW == isOuter ? ring.Coordinates : Enumerable.Reverse(ring.Coordinates));
                ends.Add(points.Count);
            }
        }

        return ShapeOf(points, [.. ends]);
    }
}
