using AutoModels.Covariance;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Geostatistics.Likelihood;

/// <summary>
/// The normal likelihood, full or restricted, with the trend profiled out. The covariance is variance × V, where
/// V = R(range) + ratio × I: the variance is the partial sill, and the ratio is the nugget over it. Each member
/// describes the point that was last given to <see cref="MoveTo"/>.
/// </summary>
internal sealed class FieldLikelihood(
    SampleSet samples,
    double[] response,
    Correlation correlation,
    bool restricted,
    Work work
)
{
    private const int SmallestShared = 300;

    // The search reports progress, and the steps of one evaluation do not.
    private readonly Work quiet = samples.Count < SmallestShared ? work.Inner() : work.Quiet();
    private readonly int n = samples.Count,
        terms = samples.Basis.Size;
    private readonly double[] factor = new double[samples.Count * samples.Count];
    private double[]? inverse;
    private (double Ratio, double Range, double Field, double Tolerance)? point;
    private double logDeterminant;

    public Correlation Correlation => correlation;

    public WhitenedRegression Regression { get; } = new(samples.Count, samples.Basis.Size);

    public bool IsRestricted => restricted;

    public int Freedom => restricted ? n - terms : n;

    /// <summary>The variance that maximises the likelihood.</summary>
    public double BestVariance => Regression.SumOfSquares / Freedom;

    /// <summary>Returns false if V has a pivot below the tolerance.</summary>
    /// <param name="field">The multiple of R, which is 0 for independent samples.</param>
    public bool MoveTo(double ratio, double range, double field = 1, double tolerance = 1e-13)
    {
        if (point == (ratio, range, field, tolerance))
        {
            return true;
        }

        point = null;
        correlation.Fill(samples.Sites, range, field, ratio, factor, quiet);
        if (Cholesky.Factor(factor, n, quiet, tolerance) >= 0)
        {
            return false;
        }

        // As in geoR, the restricted likelihood includes ½ log |XᵀX|, which frees it from the units of X. In this basis
        // XᵀX = n I.
        Regression.Solve(factor, n, samples.Basis.Columns, response);
        logDeterminant =
            Cholesky.LogDeterminant(factor, n) + (restricted ? Regression.LogDeterminant - (terms * Math.Log(n)) : 0);
        point = (ratio, range, field, tolerance);
        return true;
    }

    /// <summary>Minus the log-likelihood.</summary>
    public double Loss(double variance) =>
        ((Freedom * Math.Log(2 * Math.PI * variance)) + logDeterminant + (Regression.SumOfSquares / variance)) / 2;

    /// <summary>
    /// The derivatives of <see cref="Loss"/>. Each of the first two is ½ tr(P V′) − ½ aᵀV′a / variance, with a = V⁻¹
    /// times the residual.
    /// </summary>
    public (double Ratio, double LogRange, double LogVariance) Slopes(double variance)
    {
        Cholesky.Invert(factor, n, inverse ??= new double[n * n], quiet);
        double[][] columns = Regression.Unwhitened(factor)[(restricted ? 0 : terms)..];
        Vectors.Scale(columns[^1], 1 / Math.Sqrt(variance));
        double[] byRatio = new double[n],
            byRange = new double[n];
        quiet.For(
            "",
            n,
            () => new double[2 * n],
            (row, buffer) =>
            {
                // R′ is symmetric with a zero diagonal, so half the trace is the sum below the diagonal.
                ReadOnlySpan<double> slopes = RangeSlopes(row, row, buffer);
                (byRatio[row], byRange[row]) = (inverse[(row * n) + row], Vectors.Dot(slopes, inverse.AsSpan(row * n)));
                foreach (double[] column in columns)
                {
                    byRatio[row] -= column[row] * column[row];
                    byRange[row] -= column[row] * Vectors.Dot(slopes, column);
                }
            }
        );
        return (byRatio.Sum() / 2, byRange.Sum(), (Freedom - (Regression.SumOfSquares / variance)) / 2);
    }

    /// <summary>
    /// The average of the observed and expected information (Gilmour, Thompson and Cullis 1995), in the order of
    /// <see cref="Slopes"/>.
    /// </summary>
    public SquareMatrix Information()
    {
        double[] solved = Regression.Unwhitened(factor)[^1],
            byRange = new double[n],
            shares = new double[terms];
        quiet.For(
            "",
            n,
            () => new double[2 * n],
            (row, buffer) => byRange[row] = Vectors.Dot(RangeSlopes(row, n, buffer), solved)
        );
        double[][] changes = [solved, byRange, Regression.Column(terms).ToArray()];
        foreach (double[] change in changes[..2])
        {
            Cholesky.SolveLower(factor, n, change);
            Regression.RemoveTrend(change, shares);
        }

        return SquareMatrix.Of(changes.Length, (i, j) => Vectors.Dot(changes[i], changes[j]) / (2 * BestVariance));
    }

    private Span<double> RangeSlopes(int row, int count, double[] buffer)
    {
        Span<double> slopes = buffer.AsSpan(0, count);
        Distances.From(samples.Sites, row, samples.Sites, 0, slopes);
        correlation.ApplySlope(slopes, point!.Value.Range);
        return slopes;
    }
}
