using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace AutoModels.Numerics;

/// <summary>The normal and t probabilities behind 95% limits and tests.</summary>
internal static class Tails
{
    /// <summary>The 97.5% point of the standard normal distribution.</summary>
    public const double Z95 = 1.959963984540054;

    /// <summary>The 97.5% point of Student's t distribution.</summary>
    public static double T95(double freedom) => StudentT.InvCDF(0, 1, freedom, 0.975);

    /// <summary>The chance that a standard normal is above z.</summary>
    public static double Above(double z) => SpecialFunctions.Erfc(z / Math.Sqrt(2)) / 2;

    public static double TwoSided(double z) => 2 * Above(Math.Abs(z));

    public static double TwoSided(double t, double freedom) =>
        SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + (t * t)));
}
