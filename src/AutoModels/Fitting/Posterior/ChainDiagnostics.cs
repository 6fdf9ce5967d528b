using AutoModels.Numerics;

namespace AutoModels.Fitting.Posterior;

/// <summary>
/// Split R-hat and the effective sample size of the mean (Gelman et al., Bayesian Data Analysis, 3rd edition).
/// </summary>
internal sealed record ChainDiagnostics(double RHat, double EffectiveSampleSize, double MonteCarloError)
{
    public const double EnoughDraws = 400,
        WorstRHat = 1.05;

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

        // Geyer's rule: add pairs of autocorrelations while they stay positive, and never let them rise.
        double Autocorrelation(int lag) => lag == 0 ? 1 : 1 - ((within - Autocovariance(lag)) / pooled);
        double time = -1,
            previous = double.MaxValue;
        int lastLag = Math.Min(n - 1, 4000),
            reached = 0;
        for (
            ;
            reached < lastLag
                && (previous = Math.Min(previous, Autocorrelation(reached) + Autocorrelation(reached + 1))) > 0;
            reached += 2
        )
        {
            time += 2 * previous;
        }

        // Chains that are still correlated at the last lag are taken to stay so, which errs towards too few draws.
        time += reached >= lastLag ? Math.Max(0, previous) * (n - 1 - lastLag) : 0;
        double total = (double)n * halves.Length,
            effective = total / Math.Max(time, 1 / Math.Log10(total));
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
}
