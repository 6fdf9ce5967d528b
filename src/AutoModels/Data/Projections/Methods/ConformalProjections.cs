using System.Numerics;
using AutoModels.Data.Projections.Systems;

namespace AutoModels.Data.Projections.Methods;

/// <summary>
/// Krüger's series, to the fourth order. It holds to a millimetre 30° from the central meridian, where ProjNET's
/// series is metres out, and one UTM zone often has to serve a whole country.
/// </summary>
internal sealed class TransverseMercator : MapProjection
{
    private readonly double radius;
    private readonly double originNorthing;
    private readonly double[] forward;
    private readonly double[] backward;

    public TransverseMercator(Projection projection, Datum datum)
        : base(datum)
    {
        double n = datum.Flattening / (2 - datum.Flattening);
        radius = projection.Scale * SemiMajor / (1 + n) * (1 + (n * n / 4) + (Math.Pow(n, 4) / 64));
        double Powers(params double[] factors) => factors.Select((factor, i) => factor * Math.Pow(n, i + 1)).Sum();
        forward =
        [
            Powers(1.0 / 2, -2.0 / 3, 5.0 / 16, 41.0 / 180),
            Powers(0, 13.0 / 48, -3.0 / 5, 557.0 / 1440),
            Powers(0, 0, 61.0 / 240, -103.0 / 140),
            Powers(0, 0, 0, 49561.0 / 161280),
        ];
        backward =
        [
            -Powers(1.0 / 2, -2.0 / 3, 37.0 / 96, -1.0 / 360),
            -Powers(0, 1.0 / 48, 1.0 / 15, -437.0 / 1440),
            -Powers(0, 0, 17.0 / 480, -37.0 / 840),
            -Powers(0, 0, 0, 4397.0 / 161280),
        ];
        originNorthing = Project(0, double.DegreesToRadians(projection.Latitude)).Y;
    }

    public override (double X, double Y) Project(double longitude, double latitude)
    {
        double tangent = Math.Sinh(Isometric(latitude));
        (double sin, double cos) = Math.SinCos(longitude);
        var onSphere = new Complex(Math.Atan2(tangent, cos), Math.Asinh(sin / double.Hypot(tangent, cos)));
        Complex point = radius * WithSeries(onSphere, forward);
        return (point.Imaginary, point.Real - originNorthing);
    }

    public override (double Longitude, double Latitude) Unproject(double x, double y)
    {
        Complex onSphere = WithSeries(new Complex(y + originNorthing, x) / radius, backward);
        (double sin, double cos) = Math.SinCos(onSphere.Real);
        double across = Math.Sinh(onSphere.Imaginary);
        return (Math.Atan2(across, cos), FromIsometric(Math.Asinh(sin / double.Hypot(across, cos))));
    }

    // ζ + Σ cₖ sin 2kζ, by Clenshaw's recurrence.
    private static Complex WithSeries(Complex point, double[] factors)
    {
        Complex twiceCos = 2 * Complex.Cos(2 * point);
        Complex sum = 0;
        Complex earlier = 0;
        for (int k = factors.Length - 1; k >= 0; k--)
        {
            Complex next = factors[k] + (twiceCos * sum) - earlier;
            earlier = sum;
            sum = next;
        }

        return point + (sum * Complex.Sin(2 * point));
    }
}

internal sealed class Mercator(Projection projection, Datum datum) : MapProjection(datum)
{
    private double Radius =>
        projection.Scale * SemiMajor * ParallelRadius(double.DegreesToRadians(projection.FirstParallel));

    public override (double X, double Y) Project(double longitude, double latitude) =>
        (Radius * longitude, Radius * Isometric(latitude));

    public override (double Longitude, double Latitude) Unproject(double x, double y) =>
        (x / Radius, FromIsometric(y / Radius));
}

internal sealed class PolarStereographic : MapProjection
{
    private readonly int pole;
    private readonly double equatorRadius;

    public PolarStereographic(Projection projection, Datum datum)
        : base(datum)
    {
        pole = Math.Sign(projection.Latitude);

        // The scale is true on this parallel. The formula is 0/0 at the pole itself, and smooth beside it.
        double parallel = Math.Min(double.DegreesToRadians(Math.Abs(projection.FirstParallel)), (Math.PI / 2) - 1e-6);
        equatorRadius = projection.Scale * SemiMajor * ParallelRadius(parallel) * Math.Exp(Isometric(parallel));
    }

    public override (double X, double Y) Project(double longitude, double latitude)
    {
        double radius = equatorRadius * Math.Exp(-Isometric(pole * latitude));
        return (radius * Math.Sin(longitude), -pole * radius * Math.Cos(longitude));
    }

    public override (double Longitude, double Latitude) Unproject(double x, double y) =>
        (Math.Atan2(x, -pole * y), pole * FromIsometric(Math.Log(equatorRadius / double.Hypot(x, y))));
}
