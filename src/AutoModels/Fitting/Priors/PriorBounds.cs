using AutoModels.Fitting.Posterior;
using AutoModels.Numerics;

namespace AutoModels.Fitting.Priors;

/// <summary>Finds a posterior that the end of its prior's range cuts short.</summary>
internal static class PriorBounds
{
    // The outer 2% of the draws reach to the bound, and are set against the width of the next 8%. The ratio is 0.25
    // where the density is level at the bound, and 0.6 where it cuts 1.5% from a normal curve. Quantiles are used
    // because a skewed posterior can lie within two standard deviations of a bound that it never comes near.
    private const double OuterShare = 0.02;
    private const double InnerShare = 0.1;
    private const double LeastRoom = 0.6;

    /// <summary>One warning if the quantity's draws press on a bound of its prior, or else none.</summary>
    /// <param name="least">The least that the quantity can be whatever its prior, as 0 is for a variance.</param>
    /// <param name="most">The most that it can be, as 1 is for a probability.</param>
    public static string[] Warnings(
        DrawTable draws,
        int quantity,
        Prior prior,
        double least = double.NegativeInfinity,
        double most = double.PositiveInfinity
    ) => Warnings(draws.Names[quantity], draws.Known(quantity), prior, least, most);

    /// <summary>The same, for a prior that is stated on a scale which the table of draws does not hold.</summary>
    public static string[] Warnings(
        string name,
        double[] draws,
        Prior prior,
        double least = double.NegativeInfinity,
        double most = double.PositiveInfinity
    )
    {
        bool cutsBelow = prior.Lower > least && Presses([.. draws.Select(value => value - prior.Lower)]);
        bool cutsAbove = prior.Upper < most && Presses([.. draws.Select(value => prior.Upper - value)]);
        string? limits = (cutsBelow, cutsAbove) switch
        {
            (true, true) => "both limits",
            (true, false) => "the lower limit",
            (false, true) => "the upper limit",
            _ => null,
        };
        return limits is null
            ? []
            :
            [
                $"The posterior of {name} presses on {limits} of its prior, {prior}, which therefore sets the result. "
                    + "Widen it in -Prior, unless the bound is known.",
            ];
    }

    private static bool Presses(double[] distances)
    {
        if (distances.Length < 2)
        {
            return false;
        }

        Array.Sort(distances);
        double outer = Sample.Quantile(distances, OuterShare);
        double inner = Sample.Quantile(distances, InnerShare);
        return outer < LeastRoom * (inner - outer);
    }
}
