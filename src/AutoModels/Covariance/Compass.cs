using AutoModels.Data.Search;
using AutoModels.Numerics;

namespace AutoModels.Covariance;

/// <summary>East and north among the sites. On the globe they lie in the plane that is tangent at the centre.</summary>
internal sealed record Compass(Point East, Point North)
{
    // In kilometres. Over more than this, north at the edge is some ten degrees from north at the centre.
    private const double WidestPlane = 2000;

    public static Compass Flat { get; } = new(new(1, 0, 0), new(0, 1, 0));

    /// <summary>An error if the sites cover too much of the globe to share a direction.</summary>
    public static Compass At(Locations sites)
    {
        if (sites.Axes.Length < 3)
        {
            return Flat;
        }

        double[] middle = Array.ConvertAll(sites.Axes, axis =>
            Vectors.Range(axis) is var (low, high) ? (low + high) / 2 : 0
        );
        var centre = new Point(middle[0], middle[1], middle[2]);
        double[] distances = new double[sites.Count];
        new RowPairs(centre, sites).Distances(default, distances);
        double across = 2 * Vectors.Range(distances).High;
        return across <= WidestPlane
            ? At(centre)
            : throw Errors.BadData(
                "TooWideForDirection",
                $"The sites are about {Phrase.Whole((long)across)} km across, and in degrees one direction serves for "
                    + $"at most {Phrase.Whole((long)WidestPlane)} km. Project them with Convert-SpatialCrs, "
                    + "or leave out the anisotropy."
            );
    }

    /// <summary>At a place on the globe.</summary>
    public static Compass At(Point place)
    {
        double latitude = Math.Atan2(place.Z, double.Hypot(place.X, place.Y));
        (double sine, double cosine) = Math.SinCos(Math.Atan2(place.Y, place.X));
        return new(
            new(-sine, cosine, 0),
            new(-Math.Sin(latitude) * cosine, -Math.Sin(latitude) * sine, Math.Cos(latitude))
        );
    }

    /// <param name="bearing">In degrees clockwise from north.</param>
    public Point Towards(double bearing) =>
        (double.SinPi(bearing / 180) * East) + (double.CosPi(bearing / 180) * North);
}
