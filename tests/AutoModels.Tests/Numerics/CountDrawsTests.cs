using AutoModels.Numerics;
using MathNet.Numerics.Distributions;

namespace AutoModels.Tests.Numerics;

public class CountDrawsTests
{
    private const int Draws = 20_000;

    [Theory]
    [InlineData(0.3)]
    [InlineData(39.9)]
    [InlineData(41)]
    [InlineData(2500)]
    public void PoissonFollowsItsDistribution(double mean) =>
        AssertFollows(random => CountDraws.Poisson(mean, random), count => Poisson.CDF(mean, count));

    [Theory]
    [InlineData(1, 0.3)]
    [InlineData(12, 0.8)]
    [InlineData(80, 0.5)]
    [InlineData(3000, 0.1)]
    public void BinomialFollowsItsDistribution(int trials, double probability) =>
        AssertFollows(
            random => CountDraws.Binomial(trials, probability, random),
            count => Binomial.CDF(probability, trials, count)
        );

    // Kolmogorov's bound at the 0.1% level.
    private static void AssertFollows(Func<RandomSource, double> draw, Func<double, double> distribution)
    {
        var random = new RandomSource(5);
        double below = 0;
        foreach (
            (double count, int times) in Enumerable.Range(0, Draws).CountBy(_ => draw(random)).OrderBy(pair => pair.Key)
        )
        {
            below += times;
            Assert.Equal(distribution(count), below / Draws, 1.95 / Math.Sqrt(Draws));
        }
    }
}
