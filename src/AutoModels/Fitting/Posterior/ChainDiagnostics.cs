using AutoModels.Numerics;

namespace AutoModels.Fitting.Posterior;

/// <summary>
/// Split R-hat and the effective sample size of the mean (Gelman et al., Bayesian Data Analysis, 3rd edition).
/// </summary>
internal sealed record ChainDiagnostics(double RHat, double EffectiveSampleSize, double MonteCarloError)
{
    public const double EnoughDraws = 400;
    public const double WorstRHat = 1.05;
    private const int MostLags = 4000;

    /// <summary>
    /// Null for a quantity that never varies, or chains too short to halve. Draws that are NaN are passed over.
    /// </summary>
    public static ChainDiagnostics? Of(DrawTable draws, int quantity)
    {
        double[][] chains =
        [
            .. Enumerable.Range(0, draws.Chains).Select(chain => Sample.Known(draws.Chain(quantity, chain))),
        ];
        int n = chains.Min(chain => chain.Length) / 2;
        if (n < 2)
        {
            return null;
        }

        double[][] halves = [.. chains.SelectMany(chain => new[] { chain[..n], chain[^n..] })];
        double[] means = Array.ConvertAll(halves, half => Sample.Mean(half)),
            ones = Vectors.Filled(n, 1);
        for (int half = 0; half < halves.Length; half++)
        {
            Vectors.AddScaled(halves[half], -means[half], ones);
        }

        double Autocovariance(int lag) => halves.Average(half => Vectors.Dot(half.AsSpan(lag), half)) / n;
        double within = Autocovariance(0) * n / (n - 1),
            pooled = Autocovariance(0) + Sample.Variance(means);
        if (!(pooled > 1e-24 * means[0] * means[0]))
        {
            return null;
        }

        double Autocorrelation(int lag) => lag == 0 ? 1 : 1 - ((within - Autocovariance(lag)) / pooled);
        double total = (double)n * halves.Length;
        double effective = total / Math.Max(CorrelationTime(Autocorrelation, n), 1 / Math.Log10(total));
        return new(Math.Sqrt(pooled / within), effective, Math.Sqrt(pooled / effective));
    }

    /// <summary>The row, with the diagnostics of its quantity's draws.</summary>
    public static Coefficient Attach(Coefficient row, DrawTable draws, int quantity) =>
        Of(draws, quantity) is { } found
            ? row with
            {
                MonteCarloError = found.MonteCarloError,
                EffectiveSampleSize = found.EffectiveSampleSize,
                RHat = found.RHat,
            }
            : row;

    // Geyer's rule: add pairs of autocorrelations while they stay positive, and never let them rise.
    private static double CorrelationTime(Func<int, double> autocorrelation, int length)
    {
        int lastLag = Math.Min(length - 1, MostLags);
        double time = -1;
        double pair = double.MaxValue;
        for (int lag = 0; lag < lastLag; lag += 2)
        {
            pair = Math.Min(pair, autocorrelation(lag) + autocorrelation(lag + 1));
            if (!(pair > 0))
            {
                return time;
            }

            time += 2 * pair;
        }

        // Chains that are still correlated at the last lag are taken to stay so, which errs towards too few draws.
        return time + (pair * (length - 1 - lastLag));
    }
}
