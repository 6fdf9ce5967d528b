using AutoModels.Data.Search;
using AutoModels.Geostatistics;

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
    /// <summary>The correlation at the practical range.</summary>
    public const double Negligible = 0.05;

    /// <summary>Along the long axis, where the correlation has fallen to 0.05, or for the spherical to 0.</summary>
    public double PracticalRange =>
        Correlation.Model == CorrelationModel.Spherical ? Range : Range * Correlation.DistanceAt(Negligible);

    /// <summary>A step across the long axis counts 1 / ratio times, which adds this multiple of its square.</summary>
    public double Excess => (1 / (Ratio * Ratio)) - 1;

    /// <summary>A direction as an axis, from 0 up to 180 degrees.</summary>
    public static double Axis(double angle) => angle - (180 * Math.Floor(angle / 180));

    public double Semivariance(double distance, double direction)
    {
        double across = double.SinPi((direction - Angle) / 180);
        return PartialSill * (1 - Correlation.At(distance * Math.Sqrt(1 + (Excess * across * across)), Range));
    }

    /// <summary>As <see cref="IPairs.Distances"/> takes it.</summary>
    public Point Stretch(Compass compass) => Ratio == 1 ? default : Math.Sqrt(Excess) * compass.Towards(Angle + 90);
}
