namespace AutoModels.Data.Projections.Systems;

/// <summary>An ellipsoid, and where it lies against that of WGS 84.</summary>
/// <param name="InverseFlattening">0 for a sphere.</param>
internal sealed record Datum(string Name, string Ellipsoid, double SemiMajor, double InverseFlattening)
{
    private const double RadiansPerArcSecond = Math.PI / (180 * 3600);

    /// <summary>
    /// Helmert's seven numbers, as in a TOWGS84 clause: metres, arc seconds and parts per million. Null if unknown.
    /// </summary>
    public double[]? Shift { get; init; }

    /// <summary>The EPSG code of longitude and latitude on it, if the catalogue has it.</summary>
    public int? Code { get; init; }

    public double Flattening => InverseFlattening == 0 ? 0 : 1 / InverseFlattening;

    public double SquaredEccentricity => Flattening * (2 - Flattening);

    /// <summary>Whether its longitudes and latitudes serve as those of WGS 84.</summary>
    public bool NeedsNoShift => Shift is not null && Array.TrueForAll(Shift, value => value == 0);

    /// <summary>The seven numbers, from a clause that may end after three.</summary>
    public static double[] FullShift(double[] given) => [.. given.Concat(new double[7]).Take(7)];

    public bool HasEllipsoidOf(Datum other) =>
        Math.Abs(SemiMajor - other.SemiMajor) < 0.01 && Math.Abs(InverseFlattening - other.InverseFlattening) < 1e-4;

    // Programs differ on the best shift for one datum, which makes no two datums of it.
    public bool Matches(Datum other) =>
        HasEllipsoidOf(other)
        && (
            (Code is not null && Code == other.Code)
            || (Shift is null || other.Shift is null ? Name == other.Name : Shift.SequenceEqual(other.Shift))
        );

    /// <summary>A point of this ellipsoid's surface, in metres from the centre of WGS 84.</summary>
    public (double X, double Y, double Z) ToWgs84(double longitude, double latitude)
    {
        (double sin, double cos) = double.SinCosPi(latitude / 180);
        double radius = SemiMajor / Math.Sqrt(1 - (SquaredEccentricity * sin * sin));
        double x = radius * cos * double.CosPi(longitude / 180);
        double y = radius * cos * double.SinPi(longitude / 180);
        double z = radius * (1 - SquaredEccentricity) * sin;
        (x, y, z) = TurnedAndScaled(x, y, z, direction: 1);
        return (x + Shift![0], y + Shift[1], z + Shift[2]);
    }

    /// <summary>The reverse of <see cref="ToWgs84"/>, by Bowring's formula.</summary>
    public (double Longitude, double Latitude) FromWgs84((double X, double Y, double Z) point)
    {
        (double x, double y, double z) = TurnedAndScaled(
            point.X - Shift![0],
            point.Y - Shift[1],
            point.Z - Shift[2],
            direction: -1
        );
        double fromAxis = double.Hypot(x, y);
        (double sin, double cos) = Math.SinCos(Math.Atan2(z, fromAxis * (1 - Flattening)));
        double latitude = Math.Atan2(
            z + (SquaredEccentricity * SemiMajor / (1 - Flattening) * sin * sin * sin),
            fromAxis - (SquaredEccentricity * SemiMajor * cos * cos * cos)
        );
        return (double.RadiansToDegrees(Math.Atan2(y, x)), double.RadiansToDegrees(latitude));
    }

    // The angles are so small that their negatives undo them to within a centimetre.
    private (double X, double Y, double Z) TurnedAndScaled(double x, double y, double z, int direction)
    {
        double aboutX = direction * Shift![3] * RadiansPerArcSecond;
        double aboutY = direction * Shift[4] * RadiansPerArcSecond;
        double aboutZ = direction * Shift[5] * RadiansPerArcSecond;
        double scale = 1 + (direction * Shift[6] * 1e-6);
        return (
            scale * (x - (aboutZ * y) + (aboutY * z)),
            scale * (y + (aboutZ * x) - (aboutX * z)),
            scale * (z - (aboutY * x) + (aboutX * y))
        );
    }
}
