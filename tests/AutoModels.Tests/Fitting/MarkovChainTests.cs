using AutoModels.Fitting.Posterior;
using AutoModels.Numerics;

namespace AutoModels.Tests.Fitting;

public class MarkovChainTests
{
    private const double Correlation = 0.8;

    [Fact]
    public void EffectiveSizeMatchesThatOfAnAutoregression()
    {
        DrawTable draws = Run(new(1, 4, 100, 50_000), 0);

        // The estimate's relative error is about √(4 L / N) for a window of L lags, here 0.025.
        Assert.InRange(
            ChainDiagnostics.Of(draws, 0).EffectiveSampleSize / (draws.Count * (1 - Correlation) / (1 + Correlation)),
            0.9,
            1.1
        );
        Assert.Empty(new PosteriorSummary(draws).Warnings);
    }

    [Fact]
    public void ChainsThatDisagreeAreNotConverged()
    {
        var summary = new PosteriorSummary(Run(new(1, 4, 100, 2000), 1));
        Assert.False(summary.Converged);
        Assert.Contains(summary.Warnings, warning => warning.Contains("R-hat", StringComparison.Ordinal));
    }

    [Fact]
    public void WithNoLengthGivenChainsRunUntilTheyAreLongEnough()
    {
        DrawTable draws = Run(new(2, 2, 100, null), 0);
        Assert.InRange(ChainDiagnostics.Of(draws, 0).EffectiveSampleSize, 400, 2000);
        Assert.Equal(Run(new(2, 2, 100, draws.Iterations), 0, threads: 1).Columns, draws.Columns);
    }

    private static DrawTable Run(ChainSettings settings, double apart, int threads = 2) =>
        MarkovChains
            .Run(["value"], settings, (chain, random) => new Autoregression(chain * apart, random), new(threads))
            .Draws;

    private sealed class Autoregression(double centre, RandomSource random) : IMarkovChain
    {
        private double value;

        public void Advance(bool warmUp) => value = (Correlation * value) + random.NextNormal();

        public void Record(Span<double> values) => values[0] = centre + value;
    }
}
