using System.Numerics;
using AutoModels.Fitting.Regression;
using AutoModels.Numerics;

namespace AutoModels.Tests.Numerics;

public class VectorExpTests
{
    [Fact]
    public void MatchesTheScalarExponential()
    {
        for (double x = -700; x <= 700; x += 0.0371)
        {
            Assert.Equal(1, Vectors.Exp(Vector.Create(x))[0] / Math.Exp(x), 5e-16);
        }
    }

    [Fact]
    public void HoldsExtremesAndPassesOnMissingValues()
    {
        Assert.InRange(Vectors.Exp(Vector.Create(double.NegativeInfinity))[0], 0, 1e-300);
        Assert.InRange(Vectors.Exp(Vector.Create(1e9))[0], 1e300, double.MaxValue);
        Assert.True(double.IsNaN(Vectors.Exp(Vector.Create(double.NaN))[0]));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(512)]
    [InlineData(5003)]
    public void TheLogitDevianceIsTheSumOverRows(int rows)
    {
        double[] logits = [.. Enumerable.Range(0, rows).Select(row => Math.Sin(row))],
            response = [.. Enumerable.Range(0, rows).Select(row => row % 2.0)];
        double expected =
            2 * logits.Select((logit, row) => Math.Log(1 + Math.Exp(logit)) - (response[row] * logit)).Sum();
        Assert.Equal(
            expected,
            new LogitFamily().Evaluate(logits, response, [], new double[rows], new double[rows]),
            1e-12 * expected
        );
    }
}
