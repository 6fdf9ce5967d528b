using AutoModels.Data.Projections.Systems;

namespace AutoModels.Data.Projections.Methods;

/// <summary>
/// The formulas of one projection. Angles are radians, with longitude from the central meridian. Lengths are metres,
/// with no false origin.
/// </summary>
internal abstract class MapProjection(Datum datum)
{
    private const int MostSteps = 30;

    protected double SemiMajor { get; } = datum.SemiMajor;

    protected double Eccentricity { get; } = Math.Sqrt(datum.SquaredEccentricity);

    public static MapProjection Of(Projection projection, Datum datum) =>
        projection.Method switch
        {
            ProjectionMethod.TransverseMercator => new TransverseMercator(projection, datum),
            ProjectionMethod.Mercator => new Mercator(projection, datum),
            ProjectionMethod.WebMercator => new Mercator(projection, datum with { InverseFlattening = 0 }),
            ProjectionMethod.PolarStereographic => new PolarStereographic(projection, datum),
            ProjectionMethod.CylindricalEqualArea => new CylindricalEqualArea(projection, datum),
            ProjectionMethod.EqualEarth => new EqualEarth(datum),
            ProjectionMethod.Mollweide => new Mollweide(datum),
            ProjectionMethod.Sinusoidal => new Sinusoidal(datum),
            _ => LibraryProjection.Create(projection, datum),
        };

    public abstract (double X, double Y) Project(double longitude, double latitude);

    public abstract (double Longitude, double Latitude) Unproject(double x, double y);

    /// <summary>Repeats a step of Newton's method, or of a contraction, until the value settles.</summary>
    protected static double Settle(double value, Func<double, double> step)
    {
        for (int count = 0; count < MostSteps; count++)
        {
            double before = value;
            value = step(before);
            if (!(Math.Abs(value - before) > 1e-13))
            {
                break;
            }
        }

        return value;
    }

    /// <summary>The radius of a parallel, over the equator's.</summary>
    protected double ParallelRadius(double latitude) =>
        Math.Cos(latitude) / Math.Sqrt(1 - Math.Pow(Eccentricity * Math.Sin(latitude), 2));

    /// <summary>The isometric latitude, on which every conformal projection is built.</summary>
    protected double Isometric(double latitude) => Math.Asinh(Math.Tan(latitude)) - Oblateness(latitude);

    protected double FromIsometric(double isometric) =>
        Settle(Math.Atan(Math.Sinh(isometric)), latitude => Math.Atan(Math.Sinh(isometric + Oblateness(latitude))));

    /// <summary>Snyder's q: the area between the equator and a parallel, over πa².</summary>
    protected double ZoneArea(double latitude)
    {
        double sin = Math.Sin(latitude);
        double squared = Eccentricity * Eccentricity;
        return squared == 0
            ? 2 * sin
            : (1 - squared) * ((sin / (1 - (squared * sin * sin))) + (Oblateness(latitude) / squared));
    }

    protected double FromZoneArea(double area)
    {
        double squared = Eccentricity * Eccentricity;
        double Slope(double sin) => 2 * (1 - squared) / Math.Pow(1 - (squared * sin * sin), 2);
        double start = area / ZoneArea(Math.PI / 2);
        return Math.Asin(Settle(start, sin => sin + ((area - ZoneArea(Math.Asin(sin))) / Slope(sin))));
    }

    private double Oblateness(double latitude) => Eccentricity * Math.Atanh(Eccentricity * Math.Sin(latitude));
}
