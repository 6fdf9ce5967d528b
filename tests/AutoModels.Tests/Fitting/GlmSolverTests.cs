using AutoModels.Fitting.Regression;
using AutoModels.Numerics;

namespace AutoModels.Tests.Fitting;

public class GlmSolverTests
{
    [Fact]
    public void TwoGroupsGiveTheirLogOdds()
    {
        double[] estimate = new double[2];
        var solver = new GlmSolver(
            new LogitFamily(),
            [
                [1, 1],
                [0, 1],
            ],
            [3, 12],
            null,
            [10, 15],
            new()
        );
        Assert.Equal(GlmOutcome.Converged, solver.Solve(estimate));
        Assert.Equal(Math.Log(3.0 / 7), estimate[0], 1e-12);
        Assert.Equal(Math.Log(12.0 / 3 * 7 / 3), estimate[1], 1e-12);
        Assert.Equal((1.0 / 3) + (1.0 / 7) + (1.0 / 12) + (1.0 / 3), solver.Information.Inverse()[1, 1], 1e-7);
    }

    [Fact]
    public void AWildStartStillConverges()
    {
        double[] estimate = [12, -20];
        Assert.Equal(
            GlmOutcome.Converged,
            new GlmSolver(
                new LogitFamily(),
                [
                    [1, 1],
                    [0, 1],
                ],
                [3, 12],
                null,
                [10, 15],
                new()
            ).Solve(estimate)
        );
        Assert.Equal(Math.Log(3.0 / 7), estimate[0], 1e-10);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(50_000)]
    public void OneEmptyGroupIsSeparationHoweverSmallItIs(double others) =>
        Assert.Equal(
            GlmOutcome.Separated,
            new GlmSolver(
                new LogitFamily(),
                [
                    [1, 1],
                    [0, 1],
                ],
                [3 * others, 0],
                null,
                [10 * others, 1],
                new()
            ).Solve(new double[2])
        );

    [Fact]
    public void FirthAddsAHalfToEachCellOfATwoByTwoTable()
    {
        double[] estimate = new double[2];
        Assert.Equal(
            GlmOutcome.Converged,
            new FirthSolver(
                [
                    [1, 1],
                    [0, 1],
                ],
                [3, 0],
                null,
                [10, 6],
                new()
            ).Solve(estimate)
        );
        Assert.Equal(Math.Log(3.5 / 7.5), estimate[0], 1e-7);
        Assert.Equal(Math.Log(0.5 / 6.5 * 7.5 / 3.5), estimate[1], 1e-7);
    }

    [Fact]
    public void SolvingAgainAllocatesNothing()
    {
        var data = RandomGrids.Ragged(new RandomSource(1), 40);
        var solver = new GlmSolver(
            new LogitFamily(),
            [data.Numbers("u"), data.Numbers("v")],
            data.Numbers("obs"),
            null,
            null,
            new(1)
        );
        double[] first = new double[2],
            second = new double[2];
        solver.Solve(first);
        long before = GC.GetAllocatedBytesForCurrentThread();
        solver.Solve(second);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(first, second);
    }
}
