using AutoModels.Data.Projections.Methods;
using AutoModels.Data.Projections.Systems;

namespace AutoModels.Data.Projections;

/// <summary>Moves a point. Both coordinates are NaN if it has no place in the other system.</summary>
internal delegate (double X, double Y) PointMove(double x, double y);

/// <summary>From one system to another: off the first map, across the datums, and onto the second.</summary>
internal static class Transformation
{
    // Metres by which a point may miss its start on the way back. Far off a map, formulas give numbers that miss by
    // more.
    private const double RoundTrip = 10;
    private const double MetresPerDegree = 111_000;
    private static readonly (double, double) Nowhere = (double.NaN, double.NaN);

    public static PointMove Between(CoordinateSystem from, CoordinateSystem to)
    {
        if (from.Matches(to))
        {
            return (x, y) => (x, y);
        }

        PointMove toDegrees = ToDegrees(from);
        PointMove fromDegrees = FromDegrees(to);
        PointMove shift = DatumShift(from, to);
        return (x, y) =>
        {
            (double longitude, double latitude) = toDegrees(x, y);
            (longitude, latitude) = shift(longitude, latitude);
            return double.IsFinite(longitude + latitude) ? fromDegrees(longitude, latitude) : Nowhere;
        };
    }

    /// <summary>To longitude and latitude on the system's own datum.</summary>
    public static PointMove ToDegrees(CoordinateSystem system)
    {
        if (Formulas(system) is not { } map)
        {
            return (x, y) => (x, y);
        }

        Projection projection = system.Projection!;
        double metres = system.Unit!.Metres;
        return (x, y) =>
        {
            double east = (x * metres) - projection.FalseEasting;
            double north = (y * metres) - projection.FalseNorthing;
            (double longitude, double latitude) = map.Unproject(east, north);
            (double eastAgain, double northAgain) = map.Project(longitude, latitude);
            return
                Math.Abs(longitude) <= Math.PI + 1e-9 && double.Hypot(east - eastAgain, north - northAgain) < RoundTrip
                ? (
                    Longitudes.Near(double.RadiansToDegrees(longitude) + projection.Longitude, 0),
                    double.RadiansToDegrees(latitude)
                )
                : Nowhere;
        };
    }

    private static PointMove FromDegrees(CoordinateSystem system)
    {
        if (Formulas(system) is not { } map)
        {
            return (x, y) => (x, y);
        }

        Projection projection = system.Projection!;
        double metres = system.Unit!.Metres;
        return (longitude, latitude) =>
        {
            double fromMeridian = double.DegreesToRadians(Longitudes.Near(longitude - projection.Longitude, 0));
            (double east, double north) = map.Project(fromMeridian, double.DegreesToRadians(latitude));
            double latitudeAgain = double.RadiansToDegrees(map.Unproject(east, north).Latitude);
            return Math.Abs(latitudeAgain - latitude) * MetresPerDegree < RoundTrip
                ? ((east + projection.FalseEasting) / metres, (north + projection.FalseNorthing) / metres)
                : Nowhere;
        };
    }

    private static MapProjection? Formulas(CoordinateSystem system) =>
        !system.IsUnderstood
            ? throw Errors.Unsupported(
                "UnsupportedCrs",
                $"Coordinates cannot be converted to or from {system.Title}, because "
                    + (
                        system.GivenWkt is null
                            ? "its code is not in the module's catalogue. State its WKT with -Crs on import, or "
                            : "the module lacks its projection or its prime meridian. Instead, "
                    )
                    + "convert the file in QGIS, or with ogr2ogr -t_srs or gdalwarp -t_srs."
            )
        : system.IsGeographic ? null
        : MapProjection.Of(system.Projection!, system.Datum!);

    private static PointMove DatumShift(CoordinateSystem from, CoordinateSystem to)
    {
        Datum source = from.Datum!;
        Datum target = to.Datum!;
        if (source.Matches(target) || (source.NeedsNoShift && target.NeedsNoShift))
        {
            return (x, y) => (x, y);
        }

        if (Array.Find([from, to], system => system.Datum!.Shift is null) is { } unknown)
        {
            throw Errors.Unsupported(
                "UnknownDatumShift",
                $"{unknown.Title} is on the datum '{unknown.Datum!.Name}', whose shift to WGS 84 is not known. "
                    + "Without it, places could be hundreds of metres out. Give the system by its EPSG code, "
                    + "or as WKT with a TOWGS84 clause."
            );
        }

        // The degrees of a map on a sphere are those of WGS 84, and not the sphere's own.
        source = source.NeedsNoShift ? CoordinateSystem.Wgs84.Datum! : source;
        target = target.NeedsNoShift ? CoordinateSystem.Wgs84.Datum! : target;
        return (longitude, latitude) => target.FromWgs84(source.ToWgs84(longitude, latitude));
    }
}
