using AutoModels.Data.Search;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Covariance.Factors;

/// <summary>The exact factor: Σ = L Lᵀ, and W = L⁻¹.</summary>
internal sealed class DenseFactor(Locations sites, int given = 0) : IFieldFactor
{
    private readonly int n = sites.Count;
    private FieldCovariance? factored;
    private double[]? inverse;

    /// <summary>L, row by row.</summary>
    public double[] Lower { get; } = new double[sites.Count * sites.Count];

    public IReadOnlyList<int> Order { get; } = [.. Enumerable.Range(given, sites.Count - given)];

    public double LogDeterminant => Cholesky.LogDeterminant(Lower, n);

    public int Factor(FieldCovariance covariance, Work work, double tolerance = 1e-13)
    {
        factored = covariance;
        covariance.Fill(sites, Lower, work);
        return Cholesky.Factor(Lower, n, work, tolerance);
    }

    public void Whiten(Span<double> x) => Cholesky.SolveLower(Lower, n, x);

    public void WhitenTransposed(Span<double> x) => Cholesky.SolveUpper(Lower, n, x);

    public void Colour(Span<double> x)
    {
        Cholesky.SolveLower(Lower, n, x[..given]);
        Cholesky.MultiplyLower(Lower, n, x);
    }

    public void ColourTransposed(Span<double> x) => Cholesky.MultiplyUpper(Lower, n, x);

    // Each is half the sum of Σ′ times Σ⁻¹ − Σ aaᵀ, entry by entry, where a = Σ⁻¹c.
    public double[] Slopes(double[][] whitened, CovarianceLayout layout, Work work)
    {
        double[] precision = Inverse(work);
        double[][] solved = Array.ConvertAll(whitened, Vectors.Copy);
        Array.ForEach(solved, column => WhitenTransposed(column));
        double[][] byRow = [.. Enumerable.Range(0, layout.Count).Select(_ => new double[n])];
        work.For(
            "",
            n,
            () => new CovarianceSlopes(factored!, layout, n),
            (row, slopes) =>
            {
                Span<double> weights = precision.AsSpan(row * n, row + 1);
                foreach (double[] column in solved)
                {
                    Vectors.AddScaled(weights, -column[row], column);
                }

                weights[row] /= 2;
                slopes.Fill(new RowPairs(Point.Of(sites, row), sites), row + 1);
                byRow[CovarianceLayout.Nugget][row] = weights[row];
                for (int parameter = 1; parameter < layout.Count; parameter++)
                {
                    byRow[parameter][row] = Vectors.Dot(weights, slopes.By(parameter));
                }
            }
        );
        return Array.ConvertAll(byRow, parts => parts.Sum());
    }

    /// <summary>The average of the observed and expected information (Gilmour, Thompson and Cullis 1995).</summary>
    public SquareMatrix Information(WhitenedRegression regression, double variance, CovarianceLayout layout, Work work)
    {
        double[] solved = regression.Unwhitened(this)[^1],
            shares = new double[regression.Terms];
        double[][] changes = [.. Enumerable.Range(0, layout.Count).Select(_ => Vectors.Copy(solved))];
        work.For(
            "",
            n,
            () => new CovarianceSlopes(factored!, layout, n),
            (row, slopes) =>
            {
                slopes.Fill(new RowPairs(Point.Of(sites, row), sites), n);
                for (int parameter = 1; parameter < layout.Count; parameter++)
                {
                    changes[parameter][row] = Vectors.Dot(solved, slopes.By(parameter));
                }
            }
        );
        foreach (double[] change in changes)
        {
            Whiten(change);
            regression.RemoveTrend(change, shares);
        }

        return SquareMatrix.Of(changes.Length, (i, j) => Vectors.Dot(changes[i], changes[j]) / (2 * variance));
    }

    public Func<int[], SquareMatrix> Precision(Work work)
    {
        double[] precision = Inverse(work);
        return block => SquareMatrix.Of(block.Length, (i, j) => precision[(block[i] * n) + block[j]]);
    }

    private double[] Inverse(Work work)
    {
        inverse ??= new double[n * n];
        Cholesky.Invert(Lower, n, inverse, work);
        return inverse;
    }
}
