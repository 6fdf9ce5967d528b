namespace AutoModels.Data.Projections.Systems;

internal enum ProjectionMethod
{
    TransverseMercator,
    LambertConformal,
    Albers,
    LambertAzimuthal,
    ObliqueStereographic,
    PolarStereographic,
    Mercator,
    WebMercator,

    /// <summary>Hotine's, with the false origin at the centre.</summary>
    ObliqueMercator,

    /// <summary>Hotine's, with the false origin at the natural origin.</summary>
    Hotine,
    Krovak,
    Polyconic,
    Sinusoidal,
    Mollweide,
    CylindricalEqualArea,
    EqualEarth,
}

/// <summary>A projection and its parameters, in degrees and metres.</summary>
internal sealed record Projection(
    ProjectionMethod Method,
    double Latitude = 0,
    double Longitude = 0,
    double Scale = 1,
    double FalseEasting = 0,
    double FalseNorthing = 0,
    double FirstParallel = 0,
    double SecondParallel = 0,
    double Azimuth = 0,
    double GridAngle = 0
)
{
    public static Projection Utm(int zone, bool isSouth) =>
        new(ProjectionMethod.TransverseMercator, 0, (6 * zone) - 183, 0.9996, 500_000, isSouth ? 10_000_000 : 0);

    /// <summary>A projection from the parameters that a file gives, whose defaults depend on the method.</summary>
    public static Projection Of(ProjectionMethod method, Func<string, double?> given)
    {
        var projection = new Projection(
            method,
            given(nameof(Latitude)) ?? 0,
            given(nameof(Longitude)) ?? 0,
            given(nameof(Scale)) ?? 1,
            given(nameof(FalseEasting)) ?? 0,
            given(nameof(FalseNorthing)) ?? 0,
            given(nameof(FirstParallel)) ?? 0,
            given(nameof(SecondParallel)) ?? 0,
            given(nameof(Azimuth)) ?? 0
        );
        double parallel = given(nameof(FirstParallel)) ?? projection.Latitude;
        return method switch
        {
            ProjectionMethod.LambertConformal or ProjectionMethod.Albers => projection with
            {
                FirstParallel = parallel,
                SecondParallel = given(nameof(SecondParallel)) ?? parallel,
            },
            ProjectionMethod.PolarStereographic => projection with
            {
                Latitude = Math.CopySign(90, parallel),
                FirstParallel = parallel,
            },
            ProjectionMethod.Mercator => projection with { Latitude = 0, FirstParallel = parallel },
            ProjectionMethod.ObliqueMercator or ProjectionMethod.Hotine => projection with
            {
                GridAngle = given(nameof(GridAngle)) ?? projection.Azimuth,
            },
            _ => projection,
        };
    }

    public bool Matches(Projection other) =>
        Method == other.Method
        && Math.Abs(Scale - other.Scale) < 1e-9
        && Math.Abs(FalseEasting - other.FalseEasting) + Math.Abs(FalseNorthing - other.FalseNorthing) < 0.01
        && Angles().Zip(other.Angles()).All(pair => Math.Abs(pair.First - pair.Second) < 1e-7);

    // The two parallels of a cone may come in either order.
    private double[] Angles() =>
        [
            Latitude,
            Longitude,
            Math.Min(FirstParallel, SecondParallel),
            Math.Max(FirstParallel, SecondParallel),
            Azimuth,
            GridAngle,
        ];
}
