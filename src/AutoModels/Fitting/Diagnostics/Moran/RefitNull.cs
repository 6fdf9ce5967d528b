using AutoModels.Numerics.Dense;

namespace AutoModels.Fitting.Diagnostics.Moran;

/// <summary>
/// The null distribution of a statistic given the estimates. Much of a residual statistic's spread over refits only
/// follows their coefficients, and the data's coefficients are by construction the ones drawn with. Left in, it would
/// make the test almost never reject.
/// </summary>
internal static class RefitNull
{
    private const int RefitsForEachTerm = 5;

    /// <summary>
    /// Each refit's statistics, moved by regression to where its coefficients have not shifted. Too few refits are left
    /// as they are.
    /// </summary>
    /// <param name="count">How many of a replicate's values are statistics. The rest are shifts.</param>
    public static double[]?[] GivenEstimates(IReadOnlyList<double[]?> replicates, int count)
    {
        double[][] refits = [.. replicates.OfType<double[]>().Where(refit => Array.TrueForAll(refit, double.IsFinite))];
        double[][] adjusted = Array.ConvertAll(refits, refit => refit[..count]);
        double[][] columns =
        [
            Array.ConvertAll(refits, _ => 1.0),
            .. Enumerable
                .Range(0, refits.FirstOrDefault()?.Length ?? 0)
                .Skip(count)
                .Select(term => Array.ConvertAll(refits, refit => refit[term]))
                .Where(shifts => shifts.Distinct().Count() > RefitsForEachTerm),
        ];
        bool areEnough = columns.Length > 1 && refits.Length >= RefitsForEachTerm * columns.Length;
        for (int statistic = 0; areEnough && statistic < count; statistic++)
        {
            double[] values = Array.ConvertAll(refits, refit => refit[statistic]);
            if (LeastSquares.Of(LeastSquares.Products([.. columns, values], [.. columns, values])) is not { } line)
            {
                break;
            }

            // Regression shrinks its own residuals, and the data are a new point for it.
            double widening = Math.Sqrt(refits.Length * (1 + line.Inverse[0, 0]) / (refits.Length - columns.Length));
            for (int refit = 0; refit < refits.Length; refit++)
            {
                double fitted = columns.Select((column, term) => column[refit] * line.Coefficients[term]).Sum();
                adjusted[refit][statistic] = line.Coefficients[0] + (widening * (values[refit] - fitted));
            }
        }

        return [.. adjusted, .. new double[]?[replicates.Count - refits.Length]];
    }
}
