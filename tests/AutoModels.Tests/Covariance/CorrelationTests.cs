using AutoModels.Covariance;
using AutoModels.Geostatistics;

namespace AutoModels.Tests.Covariance;

public class CorrelationTests
{
    // R: t^k * besselK(t, k) / 2^(k - 1) / gamma(k)
    [Theory]
    [InlineData(0.05, 1e-10, 0.9011427059792985)]
    [InlineData(0.05, 0.02, 0.3315257313759638)]
    [InlineData(0.05, 1.3, 0.02799376939936911)]
    [InlineData(0.3, 1.3, 0.1678858118816215)]
    [InlineData(0.3, 9, 5.366808719522049e-05)]
    [InlineData(1, 1.3, 0.4843117443215507)]
    [InlineData(1.5, 1.3, 0.6268231239782288)]
    [InlineData(1.5, 9, 0.001234098040866795)]
    [InlineData(2.5, 1.3, 0.7803493673873892)]
    [InlineData(3.7, 1.3, 0.8603036797603061)]
    [InlineData(3.7, 9, 0.01302444265247295)]
    [InlineData(20, 1e-10, 1)]
    [InlineData(20, 0.02, 0.9999947368567252)]
    [InlineData(20, 1.3, 0.9780219841460605)]
    public void MaternMatchesR(double smoothness, double t, double expected) =>
        Assert.Equal(expected, new Correlation(CorrelationModel.Matern, smoothness).At(7 * t, 7), 1e-12);

    [Fact]
    public void TheMaternTableFollowsAClosedFormEverywhere()
    {
        var correlation = new Correlation(CorrelationModel.Matern, 3.5);
        Assert.Equal(1, correlation.At(0, 1));
        for (double t = 1e-12; t < 1e4; t *= 1.03)
        {
            Assert.Equal((1 + t + (0.4 * t * t) + (t * t * t / 15)) * Math.Exp(-t), correlation.At(t, 1), 1e-13);
        }
    }

    [Theory]
    [InlineData(CorrelationModel.Exponential)]
    [InlineData(CorrelationModel.Spherical)]
    [InlineData(CorrelationModel.Gaussian)]
    public void ValuesAndSlopesMatchTheirFormulas(CorrelationModel model)
    {
        double[] distances = [0, 0.1, 0.7, 1.9, 2.1, 5, 1e6],
            values = [.. distances],
            slopes = [.. distances];
        var correlation = new Correlation(model);
        correlation.Apply(values, 2, 3);
        correlation.Apply(slopes.ToArray(), 2, 1, slopes);
        foreach ((int i, double t) in distances.Select(distance => distance / 2).Index())
        {
            (double value, double slope) = model switch
            {
                CorrelationModel.Exponential => (Math.Exp(-t), t * Math.Exp(-t)),
                CorrelationModel.Gaussian => (Math.Exp(-t * t), 2 * t * t * Math.Exp(-t * t)),
                _ => t < 1 ? (1 - (1.5 * t) + (0.5 * t * t * t), 1.5 * t * (1 - (t * t))) : (0, 0),
            };
            Assert.Equal(3 * value, values[i], 1e-14);
            Assert.Equal(slope, slopes[i], 1e-6);
        }
    }

    [Fact]
    public void TheExponentialIsGoodToTheLastDigits()
    {
        double[] distances = [.. Enumerable.Range(0, 20_001).Select(i => i * 0.00997)],
            values = [.. distances];
        new Correlation(CorrelationModel.Exponential).Apply(values, 1);
        Assert.All(distances.Zip(values), pair => Assert.Equal(1, pair.Second / Math.Exp(-pair.First), 1e-15));
    }

    [Fact]
    public void FindsWhereCorrelationHalves() =>
        Assert.Equal(Math.Log(2), new Correlation(CorrelationModel.Exponential).DistanceAt(0.5), 1e-12);
}
