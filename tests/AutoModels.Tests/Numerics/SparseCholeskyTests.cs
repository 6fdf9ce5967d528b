using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Sparse;
using MathNet.Numerics.LinearAlgebra;

namespace AutoModels.Tests.Numerics;

public class SparseCholeskyTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 1)]
    [InlineData(40, 0.02)]
    [InlineData(90, 0.08)]
    [InlineData(30, 1)]
    public void AgreesWithDenseAlgebra(int size, double density)
    {
        (Matrix<double> dense, SparseRows rows) = RandomMatrix(size, density);
        var factor = new SparseCholesky(new(rows.Starts, rows.Neighbours));
        double shift = -dense.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);
        Assert.False(factor.Factor([.. Enumerable.Repeat(shift - 1e-6, size)], rows.Weights, 1, Token));
        Assert.True(factor.Factor([.. Enumerable.Repeat(shift + 1e-6, size)], rows.Weights, 1, Token));

        Assert.True(factor.Factor([.. Enumerable.Repeat((2 * shift) + 1, size)], rows.Weights, 2, Token));
        Matrix<double> whole = (2 * dense) + (((2 * shift) + 1) * CreateMatrix.DenseIdentity<double>(size));
        Assert.Equal(whole.Cholesky().DeterminantLn, factor.LogDeterminant, 1e-9);
        double[] x = [.. Enumerable.Range(0, size).Select(i => Math.Sin(i + 1))];
        Vector<double> expected = whole.Solve(CreateVector.DenseOfArray(x));
        factor.Solve(x);
        Assert.True((expected - CreateVector.Dense(x)).InfinityNorm() < 1e-10);
    }

    [Fact]
    public void DrawsHaveTheInverseAsCovariance()
    {
        const int Size = 8,
            Draws = 20_000;
        (Matrix<double> dense, SparseRows rows) = RandomMatrix(Size, 0.4);
        var factor = new SparseCholesky(new(rows.Starts, rows.Neighbours));
        double[] diagonal = [.. dense.RowAbsoluteSums().Add(0.2)];
        Assert.True(factor.Factor(diagonal, rows.Weights, 1, Token));
        var random = new RandomSource(2);
        double[][] draws = [.. Enumerable.Range(0, Draws).Select(_ => new double[Size])];
        Array.ForEach(draws, draw => factor.Draw(random, draw));
        (SquareMatrix found, Matrix<double> expected) = (
            SquareMatrix.Covariance(draws),
            (dense + CreateMatrix.DenseOfDiagonalArray(diagonal)).Inverse()
        );
        foreach ((int i, int j, double value) in expected.EnumerateIndexed())
        {
            Assert.Equal(
                value,
                found[i, j],
                4 * Math.Sqrt(((expected[i, i] * expected[j, j]) + (value * value)) / Draws)
            );
        }
    }

    private static (Matrix<double> Dense, SparseRows Rows) RandomMatrix(int size, double density)
    {
        var random = new RandomSource(size);
        Matrix<double> dense = CreateMatrix.Dense(size, size, (i, j) =>
            i < j && random.NextDouble() < density ? random.NextNormal() : 0
        );
        dense += dense.Transpose();
        return (
            dense,
            SparseRows.Of(size, i =>
                Enumerable.Range(0, size).Reverse().Where(j => dense[i, j] != 0).Select(j => (j, dense[i, j]))
            )
        );
    }
}
