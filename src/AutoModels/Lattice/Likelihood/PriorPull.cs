using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Regression;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Likelihood;

/// <summary>
/// The posterior of η is about its profile likelihood times the volume of the β that fit at that η. Dependence amplifies every effect, so
/// the volume shrinks as η grows, and with many terms and vague priors it can outweigh the little that a sparse survey says about η.
/// </summary>
internal static class PriorPull
{
    private const double LeastPull = 0.5;

    /// <summary>A warning if the volume moves η by over half of its standard deviation, beyond Monte Carlo error, or else none.</summary>
    public static string[] Warnings(DrawTable draws, OrthogonalBasis basis, Parameterisation parameterisation)
    {
        if (ChainDiagnostics.Of(draws, basis.Size) is not { } mixing)
        {
            return [];
        }

        double pull = InDeviations([.. Enumerable.Range(0, draws.Count).Select(draw => basis.ToWorking(draws.Row(draw).AsSpan(..(basis.Size + 1))))]);

        // The log determinant from m normal draws has variance 2p / m, and the halves' means are 1.6 standard deviations apart.
        double noise = Math.Sqrt(2 * basis.Size / mixing.EffectiveSampleSize) / 1.6;
        return !(Math.Abs(pull) > LeastPull + (2 * noise)) ? [] :
        [
            $"Do not trust '{draws.Names[basis.Size]}': the vague priors on the other terms pull it {(pull < 0 ? "down" : "up")} by roughly "
                + $"{Phrase.Number(Math.Abs(pull), 2)} "
                + "times its standard error, because the data say little about it and more of their values fit there. The other coefficients move with it. "
                + $"Use {(parameterisation == Parameterisation.Centred ? "" : "-Parameterisation Centred, ")}fewer terms or a firmer -Prior.",
        ];
    }

    // The slope of the log volume between the lower and upper halves of η, which is the last of each point, times η's standard deviation.
    private static double InDeviations(double[][] points)
    {
        double[][] sorted = [.. points.OrderBy(point => point[^1])], lower = sorted[..(sorted.Length / 2)], upper = sorted[(sorted.Length / 2)..];
        double slope = (LogVolume(upper) - LogVolume(lower)) / (upper.Average(point => point[^1]) - lower.Average(point => point[^1]));
        return slope * Sample.StandardDeviation(Array.ConvertAll(points, point => point[^1]));
    }

    // Half the log determinant of β's covariance given η.
    private static double LogVolume(double[][] points)
    {
        var covariance = SquareMatrix.Covariance(points);
        int size = covariance.Size;
        return covariance.Factor() is { } factor ? (Cholesky.LogDeterminant(factor, size) - Math.Log(covariance[size - 1, size - 1])) / 2 : double.NaN;
    }
}
