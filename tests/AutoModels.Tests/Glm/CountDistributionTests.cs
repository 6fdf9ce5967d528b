using AutoModels.Glm.Counts;
using AutoModels.Numerics;

namespace AutoModels.Tests.Glm;

public class CountDistributionTests
{
    public static TheoryData<double, double, bool> Cases =>
        new()
        {
            { 3, 0.7, false },
            { 3, 0.7, true },
            { 0.02, 2, true },
            { 0.01, 0.001, true },
            { 40, 250, true },
            { 0.05, double.PositiveInfinity, true },
            { 6, double.PositiveInfinity, true },
        };

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheMomentsAndDrawsAreThoseOfTheProbabilities(double mu, double theta, bool truncated)
    {
        var distribution = new CountDistribution(theta, truncated);
        int[] counts = [.. Enumerable.Range(truncated ? 1 : 0, 800)];
        double Expect(Func<double, double> value) =>
            counts.Sum(count => value(count) * Math.Exp(distribution.LogProbability(count, Math.Log(mu))));
        double mean = distribution.Mean(mu);
        Assert.Equal(1, Expect(_ => 1), 1e-9);
        Assert.Equal(mean, Expect(count => count), 1e-8);
        Assert.Equal(distribution.Variance(mu), Expect(count => (count - mean) * (count - mean)), 1e-7);

        const int Draws = 20_000;
        var random = new RandomSource(1);
        double[] drawn = [.. Enumerable.Range(0, Draws).Select(_ => distribution.Draw(mu, random))];
        double ones = Expect(count => count == 1 ? 1 : 0);
        Assert.Equal(mean, drawn.Average(), 4 * Math.Sqrt(distribution.Variance(mu) / Draws));
        Assert.Equal(ones, (double)drawn.Count(count => count == 1) / Draws, 4 * Math.Sqrt(ones * (1 - ones) / Draws));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheScoreAndSlopeAgreeWithDifferences(double mu, double theta, bool truncated)
    {
        const double Step = 1e-5;
        var distribution = new CountDistribution(theta, truncated);
        double Derivative(Func<double, double> of) => (of(Math.Log(mu) + Step) - of(Math.Log(mu) - Step)) / (2 * Step);
        double[] score = new double[1];
        distribution.Evaluate([Math.Log(mu)], [4], [], score, new double[1]);
        Assert.Equal(Derivative(logMu => distribution.LogProbability(4, logMu)), score[0], 1e-6);
        Assert.Equal(Derivative(logMu => distribution.Mean(Math.Exp(logMu))), distribution.Slope(mu), 1e-6);
    }

    [Fact]
    public void AHugeThetaKeepsItsDifferenceFromThePoisson()
    {
        const double Theta = 1e9;
        Assert.Equal(20 * 19 / (2 * Theta), new CountDistribution(Theta, truncated: false).LogGammaRatio(20), 1e-13);
    }
}
