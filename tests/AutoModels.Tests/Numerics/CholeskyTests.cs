using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using MathNet.Numerics.LinearAlgebra;

namespace AutoModels.Tests.Numerics;

public class CholeskyTests
{
    public static TheoryData<int> Sizes => [1, 5, 19, 20, 31, 32, 33, 64, 70, 131];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void FactorSolvesAndInverseMatchMathNet(int n)
    {
        Matrix<double> matrix = PositiveDefinite(n),
            lower = matrix.Cholesky().Factor;
        double[] factor = LowerTriangle(matrix);
        Assert.Equal(-1, Cholesky.Factor(factor, n));
        AssertClose(LowerTriangle(lower), factor);

        var random = new RandomSource(n);
        Matrix<double> sides = Matrix<double>.Build.Dense(n, 37, (_, _) => random.NextNormal());
        double[] half = sides.ToColumnMajorArray(),
            inverse = new double[n * n];
        Cholesky.SolveLowerEach(factor, n, half, new(2));
        Cholesky.Invert(factor, n, inverse, new(2));
        AssertClose(lower.Solve(sides).ToColumnMajorArray(), half);
        AssertClose(matrix.Inverse().ToRowMajorArray(), inverse);
    }

    [Fact]
    public void ThreadsChangeNoBit()
    {
        const int N = 401;
        double[] alone = LowerTriangle(PositiveDefinite(N)),
            shared = [.. alone];
        Assert.Equal(-1, Cholesky.Factor(alone, N));
        Assert.Equal(-1, Cholesky.Factor(shared, N, new Work(5)));
        Assert.Equal(alone, shared);
    }

    [Theory]
    [InlineData(10, 7)]
    [InlineData(350, 0)]
    [InlineData(350, 200)]
    [InlineData(350, 349)]
    public void NamesTheFirstRowThatFails(int n, int row)
    {
        double[] alone = LowerTriangle(PositiveDefinite(n));
        alone[(row * n) + row] = alone[^1] = 0;
        double[] shared = [.. alone];
        Assert.Equal(row, Cholesky.Factor(alone, n));
        Assert.Equal(row, Cholesky.Factor(shared, n, new Work(4)));
    }

    private static Matrix<double> PositiveDefinite(int n)
    {
        var random = new RandomSource(1, n);
        double[] places = [.. Enumerable.Range(0, n).Select(_ => 5 * random.NextDouble())];
        return Matrix<double>.Build.Dense(n, n, (i, j) =>
            Math.Exp(-Math.Abs(places[i] - places[j])) + (i == j ? 0.1 : 0)
        );
    }

    // NaN above the diagonal shows that it is neither read nor written.
    private static double[] LowerTriangle(Matrix<double> matrix) =>
        matrix.MapIndexed((i, j, value) => j > i ? double.NaN : value, Zeros.Include).ToRowMajorArray();

    private static void AssertClose(double[] expected, double[] actual) =>
        Assert.Equal(expected, actual, (a, b) => a.Equals(b) || Math.Abs(a - b) < 1e-10);
}
