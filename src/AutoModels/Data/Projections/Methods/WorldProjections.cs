using AutoModels.Data.Projections.Systems;

namespace AutoModels.Data.Projections.Methods;

// The equal-area maps of the whole world, which ProjNET lacks.

/// <summary>Lambert's cylinder, as in Behrmann's map and the EASE grid.</summary>
internal sealed class CylindricalEqualArea(Projection projection, Datum datum) : MapProjection(datum)
{
    private double Narrowing => ParallelRadius(double.DegreesToRadians(projection.FirstParallel));

    public override (double X, double Y) Project(double longitude, double latitude) =>
        (SemiMajor * Narrowing * longitude, SemiMajor * ZoneArea(latitude) / (2 * Narrowing));

    public override (double Longitude, double Latitude) Unproject(double x, double y) =>
        (x / (SemiMajor * Narrowing), FromZoneArea(2 * Narrowing * y / SemiMajor));
}

/// <summary>The map of MODIS. Its northing is the distance along the central meridian.</summary>
internal sealed class Sinusoidal(Datum datum) : MapProjection(datum)
{
    private readonly TransverseMercator meridian = new(new(ProjectionMethod.TransverseMercator), datum);

    public override (double X, double Y) Project(double longitude, double latitude) =>
        (SemiMajor * ParallelRadius(latitude) * longitude, meridian.Project(0, latitude).Y);

    public override (double Longitude, double Latitude) Unproject(double x, double y)
    {
        double latitude = meridian.Unproject(0, y).Latitude;
        return (x / (SemiMajor * ParallelRadius(latitude)), latitude);
    }
}

/// <summary>On a sphere with the equator's radius, as PROJ and Esri have it.</summary>
internal sealed class Mollweide(Datum datum) : MapProjection(datum)
{
    private double HalfHeight => Math.Sqrt(2) * SemiMajor;

    public override (double X, double Y) Project(double longitude, double latitude)
    {
        double area = Math.PI * Math.Sin(latitude);
        double angle =
            Settle(latitude, twice => twice - ((twice + Math.Sin(twice) - area) / (1 + Math.Cos(twice)))) / 2;
        return (2 * HalfHeight / Math.PI * longitude * Math.Cos(angle), HalfHeight * Math.Sin(angle));
    }

    public override (double Longitude, double Latitude) Unproject(double x, double y)
    {
        double angle = Math.Asin(y / HalfHeight);
        double latitude = Math.Asin(((2 * angle) + Math.Sin(2 * angle)) / Math.PI);
        return (Math.PI * x / (2 * HalfHeight * Math.Cos(angle)), latitude);
    }
}

/// <summary>Šavrič, Patterson and Jenny's polynomial, on the sphere that has the ellipsoid's area.</summary>
internal sealed class EqualEarth(Datum datum) : MapProjection(datum)
{
    private const double A1 = 1.340264;
    private const double A2 = -0.081106;
    private const double A3 = 0.000893;
    private const double A4 = 0.003796;
    private static readonly double Sin60 = Math.Sqrt(3) / 2;

    private double Hemisphere => ZoneArea(Math.PI / 2);

    private double Radius => SemiMajor * Math.Sqrt(Hemisphere / 2);

    public override (double X, double Y) Project(double longitude, double latitude)
    {
        double angle = Math.Asin(Sin60 * ZoneArea(latitude) / Hemisphere);
        return (longitude * Width(angle), Radius * Height(angle));
    }

    public override (double Longitude, double Latitude) Unproject(double x, double y)
    {
        double height = y / Radius;
        double angle = Settle(height, guess => guess - ((Height(guess) - height) / Slope(guess)));
        return (x / Width(angle), FromZoneArea(Math.Sin(angle) / Sin60 * Hemisphere));
    }

    private static double Height(double angle) =>
        angle * (A1 + (A2 * angle * angle) + (Math.Pow(angle, 6) * (A3 + (A4 * angle * angle))));

    private static double Slope(double angle) =>
        A1 + (3 * A2 * angle * angle) + (Math.Pow(angle, 6) * ((7 * A3) + (9 * A4 * angle * angle)));

    private double Width(double angle) => Radius * Math.Cos(angle) / (Sin60 * Slope(angle));
}
