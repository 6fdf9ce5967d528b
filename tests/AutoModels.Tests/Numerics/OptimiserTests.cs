using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Tests.Numerics;

public class OptimiserTests
{
    private static double Rosenbrock(double[] p) => (100 * Math.Pow(p[1] - (p[0] * p[0]), 2)) + Math.Pow(1 - p[0], 2);

    [Fact]
    public void FindsTheFloorOfRosenbrocksValley()
    {
        Minimum found = Optimiser.Minimise(FiniteDifferences.WithGradient(Rosenbrock), [-1.2, 1], new(), new());
        Assert.True(found.Converged);
        Assert.Equal(1, found.Point[0], 1e-5);
        Assert.Equal(1, found.Point[1], 1e-5);
    }

    [Fact]
    public void StopsExactlyOnABound()
    {
        Minimum found = Optimiser.Minimise(
            FiniteDifferences.WithGradient(Rosenbrock),
            [-1.2, 1],
            new() { Upper = [0.5, 9] },
            new()
        );
        Assert.True(found.Converged);
        Assert.Equal(0.5, found.Point[0]);
        Assert.Equal(0.25, found.Point[1], 1e-6);
    }

    [Fact]
    public void StepsBackFromWhereTheFunctionIsUndefined()
    {
        Minimum found = Optimiser.Minimise(
            FiniteDifferences.WithGradient(p => (20 * p[0]) - Math.Log(p[0])),
            [0.9],
            new(),
            new()
        );
        Assert.True(found.Converged);
        Assert.Equal(0.05, found.Point[0], 1e-6);
    }

    [Fact]
    public void DoesNotClaimAMinimumOfAnEndlessSlope() =>
        Assert.False(
            Optimiser
                .Minimise(FiniteDifferences.WithGradient(p => p[0] + (p[1] * p[1])), [0, 1], new(), new())
                .Converged
        );

    [Theory]
    [InlineData(2)]
    [InlineData(2500)]
    public void LineSearchFindsAMinimumEvenBesideAnEnd(double slope)
    {
        int calls = 0;
        Minimum found = Optimiser.MinimiseOnLine(x => (slope * x) - Math.Log(x) + (0 * calls++), 0, 1, 1e-9, new());
        Assert.Equal(1 / slope, found.Point[0], 1e-7);
        Assert.InRange(calls, 5, 45);
    }

    [Fact]
    public void HessianMatchesTheClosedForm()
    {
        SquareMatrix hessian = FiniteDifferences.Hessian(
            FiniteDifferences.WithGradient(Rosenbrock),
            [1, 1],
            new(),
            1e-3
        );
        Assert.Equal([802.0, -400, -400, 200], hessian.Values, (a, b) => Math.Abs(a - b) < 1e-3);
    }
}
