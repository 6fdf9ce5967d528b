using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Regression;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Bayes;

/// <summary>
/// The posterior of η is about its profile likelihood times the volume of the β that fit at that η. Dependence
/// amplifies every effect, so the volume shrinks as η grows, and with many terms and vague priors it can outweigh the
/// little that a sparse survey says about η.
/// </summary>
internal static class PriorPull
{
    private const double LeastPull = 0.5;

    /// <summary>
    /// A warning if the volume moves η by over half of its standard deviation, beyond Monte Carlo error, or else none.
    /// </summary>
    public static IEnumerable<string> Warnings(DrawTable draws, BinaryTerms terms) =>
        Enumerable.Range(terms.Layout.EffectCount, terms.Weights.Count).SelectMany(eta => Warnings(draws, terms, eta));

    private static string[] Warnings(DrawTable draws, BinaryTerms terms, int eta)
    {
        OrthogonalBasis basis = terms.Problem.Basis;
        if (ChainDiagnostics.Of(draws, eta) is not { } mixing)
        {
            return [];
        }

        double pull = InDeviations(
            [.. Enumerable.Range(0, draws.Count).Select(draw => basis.ToWorking(draws.Row(draw).AsSpan(..terms.Size)))],
            eta
        );

        // The log determinant from m normal draws has variance 2p / m, and the halves' means are 1.6 standard
        // deviations apart.
        double noise = Math.Sqrt(2 * basis.Size / mixing.EffectiveSampleSize) / 1.6;
        return !(Math.Abs(pull) > LeastPull + (2 * noise))
            ? []
            :
            [
                $"Do not trust '{draws.Names[eta]}': "
                    + $"the vague priors on the other terms pull it {(pull < 0 ? "down" : "up")} by roughly "
                    + $"{Phrase.Number(Math.Abs(pull), 2)} "
                    + "times its standard error, because the data say little about it and more of their "
                    + "values fit there. The other coefficients move with it. "
                    + "Use "
                    + $"{(terms.Parameterisation == Parameterisation.Centred ? "" : "-Parameterisation Centred, ")}fewer "
                    + "terms or a firmer -Prior.",
            ];
    }

    // The slope of the log volume between the lower and upper halves of η, times η's standard deviation.
    private static double InDeviations(double[][] points, int eta)
    {
        double[][] sorted = [.. points.OrderBy(point => point[eta])],
            lower = sorted[..(sorted.Length / 2)],
            upper = sorted[(sorted.Length / 2)..];
        double slope =
            (LogVolume(upper, eta) - LogVolume(lower, eta))
            / (upper.Average(point => point[eta]) - lower.Average(point => point[eta]));
        return slope * Sample.StandardDeviation(Array.ConvertAll(points, point => point[eta]));
    }

    // Half the log determinant of β's covariance given η.
    private static double LogVolume(double[][] points, int eta)
    {
        var covariance = SquareMatrix.Covariance(points);
        int size = covariance.Size;
        return covariance.Factor() is { } factor
            ? (Cholesky.LogDeterminant(factor, size) - Math.Log(covariance[eta, eta])) / 2
            : double.NaN;
    }
}
