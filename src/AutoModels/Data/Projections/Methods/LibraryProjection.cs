using AutoModels.Data.Projections.Systems;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;
using Datum = AutoModels.Data.Projections.Systems.Datum;
using Projection = AutoModels.Data.Projections.Systems.Projection;

namespace AutoModels.Data.Projections.Methods;

/// <summary>
/// The cones, azimuthal and oblique projections, by ProjNET. It is given one datum at both ends, because it would skip
/// an unknown shift in silence.
/// </summary>
internal sealed class LibraryProjection : MapProjection
{
    // ProjNET divides by the eccentricity, so a sphere is flattened by a millimetre.
    private const double NearlyRound = 5e9;
    private readonly MathTransform forward;
    private readonly MathTransform backward;
    private readonly double meridian;
    private readonly double scale = 1;

    private LibraryProjection(Projection projection, Datum datum)
        : base(datum)
    {
        // ProjNET has no cone with one parallel, which is the cone with two equal ones, scaled.
        if (projection.Method == ProjectionMethod.LambertConformal)
        {
            scale = projection.Scale;
            projection = projection with { Scale = 1 };
        }

        meridian = projection.Longitude;
        string wkt = new Projections.CoordinateSystem("plane", IsGeographic: false)
        {
            Datum = datum with
            {
                Shift = null,
                InverseFlattening = datum.Flattening == 0 ? NearlyRound : datum.InverseFlattening,
            },
            Projection = projection with { FalseEasting = 0, FalseNorthing = 0 },
            Unit = LengthUnit.Metre,
        }.Wkt;

        // Its names for the two origins of Hotine's map are not GDAL's.
        wkt = wkt.Replace("\"Hotine_Oblique_Mercator\"", "\"Oblique_Mercator\"", StringComparison.Ordinal);
        var plane = (ProjectedCoordinateSystem)new CoordinateSystemFactory().CreateFromWkt(wkt);
        var factory = new CoordinateTransformationFactory();
        forward = factory.CreateFromCoordinateSystems(plane.GeographicCoordinateSystem, plane).MathTransform;
        backward = factory.CreateFromCoordinateSystems(plane, plane.GeographicCoordinateSystem).MathTransform;
    }

    public static MapProjection Create(Projection projection, Datum datum)
    {
        try
        {
            return new LibraryProjection(projection, datum);
        }
        catch (ArgumentException error)
        {
            throw Errors.BadData("InvalidCrs", $"The projection's parameters make no map: {error.Message}");
        }
    }

    public override (double X, double Y) Project(double longitude, double latitude)
    {
        (double x, double y) = Apply(
            forward,
            double.RadiansToDegrees(longitude) + meridian,
            double.RadiansToDegrees(latitude)
        );
        return (scale * x, scale * y);
    }

    public override (double Longitude, double Latitude) Unproject(double x, double y)
    {
        (double longitude, double latitude) = Apply(backward, x / scale, y / scale);
        return (
            double.DegreesToRadians(double.Ieee754Remainder(longitude - meridian, 360)),
            double.DegreesToRadians(latitude)
        );
    }

    private static (double, double) Apply(MathTransform transform, double first, double second)
    {
        try
        {
            return transform.Transform(first, second);
        }
        catch (Exception error) when (error is ArgumentException or ArithmeticException or InvalidOperationException)
        {
            // Its way of saying that a point is off the map.
            return (double.NaN, double.NaN);
        }
    }
}
