using AutoModels.Fitting.Priors;
using AutoModels.Numerics;

namespace AutoModels.Tests.Fitting;

public class PriorBoundTests
{
    [Theory]
    [InlineData(-9, 1, "the upper limit")]
    [InlineData(-1.5, 9, "the lower limit")]
    [InlineData(-0.5, 0.5, "both limits")]
    public void NamesTheLimitThatCutsANormalPosterior(double lower, double upper, string limit)
    {
        double[] draws = Array.FindAll(NormalDraws(), value => value > lower && value < upper);
        Assert.Contains(limit, Assert.Single(PriorBounds.Warnings("x", draws, Prior.Uniform(lower, upper))));
    }

    [Fact]
    public void IsQuietWhenTheLimitsAreFarOut()
    {
        double[] draws = Array.FindAll(NormalDraws(), value => Math.Abs(value) < 3);
        Assert.Empty(PriorBounds.Warnings("x", draws, Prior.Uniform(-3, 3)));
    }

    [Fact]
    public void IsQuietForASkewedPosteriorWithinADeviationOfItsLimit()
    {
        double[] draws = Array.ConvertAll(NormalDraws(), Math.Exp);
        Assert.Empty(PriorBounds.Warnings("x", draws, Prior.Uniform(0.001, 1000), least: 0));
    }

    [Fact]
    public void TellsAPriorsBoundFromTheQuantitysOwn()
    {
        double[] draws = Array.ConvertAll(NormalDraws(), Math.Abs);
        Assert.Empty(PriorBounds.Warnings("x", draws, Prior.HalfNormal(5), least: 0));
        Assert.Single(PriorBounds.Warnings("x", draws, Prior.HalfNormal(5)));
    }

    private static double[] NormalDraws()
    {
        var random = new RandomSource(1, 0);
        return [.. Enumerable.Range(0, 4000).Select(_ => random.NextNormal())];
    }
}
