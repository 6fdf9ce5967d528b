using AutoModels.Data.Search;
using AutoModels.Numerics;

namespace AutoModels.Covariance;

/// <summary>One of the independent fields whose sum is observed.</summary>
/// <param name="Range">In the direction where it is longest.</param>
/// <param name="Angle">That direction, in degrees clockwise from north.</param>
/// <param name="Ratio">The shortest range over the longest.</param>
internal sealed record FieldStructure(
    Correlation Correlation,
    double PartialSill,
    double Range,
    double Angle = 0,
    double Ratio = 1
)
{
    /// <summary>A step across the long axis counts 1 / ratio times, which adds this multiple of its square.</summary>
    public double Excess => (1 / (Ratio * Ratio)) - 1;

    /// <summary>As <see cref="IPairs.Distances"/> takes it.</summary>
    public Point Stretch(Compass compass) => Ratio == 1 ? default : Math.Sqrt(Excess) * compass.Towards(Angle + 90);
}

/// <summary>East and north among the sites. On the globe they lie in the plane that is tangent at the centre.</summary>
internal sealed record Compass(Point East, Point North)
{
    public static Compass Flat { get; } = new(new(1, 0, 0), new(0, 1, 0));

    public static Compass At(Locations sites)
    {
        if (sites.Axes.Length < 3)
        {
            return Flat;
        }

        double[] centre = Array.ConvertAll(sites.Axes, axis => Vectors.Range(axis) is var (low, high) ? low + high : 0);
        double longitude = Math.Atan2(centre[1], centre[0]),
            latitude = Math.Atan2(centre[2], double.Hypot(centre[0], centre[1]));
        (double sine, double cosine) = Math.SinCos(longitude);
        return new(
            new(-sine, cosine, 0),
            new(-Math.Sin(latitude) * cosine, -Math.Sin(latitude) * sine, Math.Cos(latitude))
        );
    }

    /// <param name="bearing">In degrees clockwise from north.</param>
    public Point Towards(double bearing) =>
        (double.SinPi(bearing / 180) * East) + (double.CosPi(bearing / 180) * North);
}
