using AutoModels.Lattice.Constraints;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Lattice.Normal;

/// <summary>
/// The centred pseudo-likelihood of one map. For a given η it is the regression of (I − Σ η S) y on (I − Σ η S) X, so
/// the search for η needs only cross-products.
/// </summary>
internal sealed class CentredSquares
{
    private const int ScanPoints = 100;
    private readonly NormalProblem problem;
    private readonly double[] trend;

    // Between the columns [X y], and then their sums over each neighbourhood.
    private readonly SquareMatrix[][] products;

    public CentredSquares(NormalProblem problem, double[] map)
    {
        this.problem = problem;
        trend = problem.RoughTrend(map);
        double[] deviations = problem.Deviations(map, trend);
        double[][] sums = problem.Structure.Standard.Autocovariates(deviations);
        double[][] Fitted(double[][] terms, double[] last) => [.. terms.Append(last).Select(problem.Lattice.AtSites)];
        double[][][] blocks = [Fitted(problem.Terms, deviations), .. problem.NeighbouringTerms.Zip(sums, Fitted)];
        products = Array.ConvertAll(blocks, left =>
            Array.ConvertAll(blocks, right => LeastSquares.Products(left, right))
        );
    }

    /// <summary>The working coefficients for a given η, or null if the map does not determine them.</summary>
    public double[]? WorkingAt(double[] dependence) =>
        At(dependence) is { } solution
            ? [.. trend.Zip(solution.Coefficients, (rough, change) => rough + change), .. dependence]
            : null;

    /// <summary>The best single η. The profile can have several minima, so it is scanned first.</summary>
    public double Scan(ValidRange? allowed, Work work)
    {
        double total = problem.Structure.LargestTotals[0];
        double lower = allowed?.Lower ?? -100 / total;
        double upper = allowed?.Upper ?? 100 / total;
        double Point(int i) =>
            Math.Tan(double.Lerp(Math.Atan(lower * total), Math.Atan(upper * total), i / (double)ScanPoints)) / total;
        double[] scan = [lower, .. Enumerable.Range(1, ScanPoints - 1).Select(Point), upper];
        return Optimiser.MinimiseByScan(value => Squares([value]), scan, dips: 1, 1e-9 / total, work).Point[0];
    }

    /// <summary>The best η on a face, downhill of the regression of rough residuals on their sums.</summary>
    public double[] Descend(Face face, Work work)
    {
        int size = face.Directions.Length;
        int last = trend.Length;
        double[][] mixes = [.. face.Directions.Select(direction => (double[])[0, .. direction]), Filter(face.Origin)];
        SquareMatrix rough = SquareMatrix.Of(size + 1, (i, j) => Between(mixes[i], mixes[j])[last, last]);
        if (size == 0 || LeastSquares.Of(rough) is not { ResidualSquares: > 0 } start)
        {
            return face.Origin;
        }

        // In units of the rough errors, so that the weights' scale does not matter.
        double[] units =
        [
            .. Enumerable.Range(0, size).Select(i => Math.Sqrt(start.Inverse[i, i] * start.ResidualSquares)),
        ];
        double[] Point(double[] scaled) =>
            face.At([.. scaled.Select((value, i) => start.Coefficients[i] + (value * units[i]))]);
        Objective objective = FiniteDifferences.WithGradient(scaled => Math.Log(Squares(Point(scaled))));
        return Point(
            Optimiser.Minimise(objective, new double[size], new() { MaxStep = 0.05, Tolerance = 1e-14 }, work).Point
        );
    }

    private static double[] Filter(double[] dependence) => [1, .. dependence.Select(value => -value)];

    private double Squares(double[] dependence) => At(dependence)?.ResidualSquares ?? double.PositiveInfinity;

    private LeastSquares? At(double[] dependence)
    {
        double[] filter = Filter(dependence);
        return LeastSquares.Of(Between(filter, filter));
    }

    /// <summary>The cross-products of two mixes of the blocks.</summary>
    private SquareMatrix Between(double[] left, double[] right)
    {
        SquareMatrix sum = SquareMatrix.Zero(trend.Length + 1);
        for (int i = 0; i < left.Length; i++)
        {
            for (int j = 0; j < right.Length; j++)
            {
                Vectors.AddScaled(sum.Values, left[i] * right[j], products[i][j].Values);
            }
        }

        return sum;
    }
}
