using System.Runtime.CompilerServices;
using AutoModels.Covariance.Factors;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Covariance;

/// <summary>A prediction and its mean squared error.</summary>
/// <param name="Multiplier">The Lagrange term, by which not knowing the trend enters a back-transform.</param>
internal readonly record struct KrigedValue(double Mean, double Variance, double Multiplier);

/// <summary>
/// Generalised least squares. With Σ = L Lᵀ it finds L⁻¹X = Q R, Q orthonormal, and the part of L⁻¹y that Q leaves. It
/// is reused for each neighbourhood, so it allocates nothing and bears with terms that do not vary there.
/// </summary>
internal sealed class WhitenedRegression(int count, int terms)
{
    private const double AliasedBelow = 1e-9,
        EstimableWithin = 1e-6;

    // Rᵀ, with 0 on the diagonal for an aliased term.
    private readonly double[] triangle = new double[terms * terms];

    /// <summary>Q's columns and then the whitened residual, end to end.</summary>
    public double[] Columns { get; } = new double[(terms + 1) * count];

    /// <summary>The trend's coefficients on Q, whose errors are independent with variance 1.</summary>
    public double[] Shares { get; } = new double[terms];

    public int Terms => terms;

    public double SumOfSquares => Vectors.Dot(Column(terms), Column(terms));

    /// <summary>log |XᵀΣ⁻¹X|.</summary>
    public double LogDeterminant => Cholesky.LogDeterminant(triangle, terms);

    /// <summary>A column of Q, or after the last of them the residual.</summary>
    public Span<double> Column(int index) => Columns.AsSpan(index * count, count);

    public void Solve(IFieldFactor factor, double[][] trend, double[] response, Work work)
    {
        work.For("Whitening", terms + 1, j =>
        {
            (j < terms ? trend[j] : response).CopyTo(Column(j));
            factor.Whiten(Column(j));
        });
        SolveWhitened();
    }

    /// <summary>Solves for the terms and response that have been put in <see cref="Columns"/>.</summary>
    [MethodImpl(Vectors.Hot)]
    public void Solve(ReadOnlySpan<double> factor, int stride)
    {
        for (int j = 0; j <= terms; j++)
        {
            Cholesky.SolveLower(factor, stride, Column(j));
        }

        SolveWhitened();
    }

    /// <summary>The same, where <see cref="Columns"/> have already been multiplied by L⁻¹.</summary>
    [MethodImpl(Vectors.Hot)]
    public void SolveWhitened()
    {
        double longest = 0;
        for (int j = 0; j < terms; j++)
        {
            longest = Math.Max(longest, Vectors.Norm(Column(j)));
        }

        for (int j = 0; j < terms; j++)
        {
            RemoveTrend(Column(j), triangle.AsSpan(j * terms, j));
            double length = Vectors.Norm(Column(j));
            bool aliased = !(length > AliasedBelow * longest);
            triangle[(j * terms) + j] = aliased ? 0 : length;
            Vectors.Scale(Column(j), aliased ? 0 : 1 / length);
        }

        RemoveTrend(Column(terms), Shares);
    }

    /// <summary>
    /// Takes from a whitened vector its shares of the first columns of Q. Twice, since once leaves rounding behind.
    /// </summary>
    [MethodImpl(Vectors.Hot)]
    public void RemoveTrend(Span<double> vector, Span<double> shares)
    {
        shares.Clear();
        for (int step = 0; step < 2 * shares.Length; step++)
        {
            int k = step % shares.Length;
            double share = Vectors.Dot(vector, Column(k));
            shares[k] += share;
            Vectors.AddScaled(vector, -share, Column(k));
        }
    }

    /// <summary>The estimate of the coefficients on X.</summary>
    public double[] Trend() => ToTrend([.. Shares]);

    /// <summary>A draw from that estimate's distribution.</summary>
    public double[] DrawTrend(RandomSource random) =>
        ToTrend(Array.ConvertAll(Shares, share => share + random.NextNormal()));

    /// <summary>(XᵀΣ⁻¹X)⁻¹.</summary>
    public SquareMatrix TrendCovariance()
    {
        SquareMatrix covariance = SquareMatrix.Zero(terms);
        Cholesky.Invert(triangle, terms, covariance.Values, new(1));
        return covariance;
    }

    /// <summary>L⁻ᵀ times each column. With B the first of these, P = Σ⁻¹ − B Bᵀ, and the last is P y.</summary>
    public double[][] Unwhitened(IFieldFactor factor)
    {
        double[][] columns = new double[terms + 1][];
        for (int j = 0; j <= terms; j++)
        {
            columns[j] = Column(j).ToArray();
            factor.WhitenTransposed(columns[j]);
        }

        return columns;
    }

    /// <summary>For each coefficient, the weight that its estimate gives to each sample: (XᵀΣ⁻¹X)⁻¹XᵀΣ⁻¹.</summary>
    public double[][] Weights(IFieldFactor factor)
    {
        double[][] weights = Unwhitened(factor)[..terms];
        for (int j = terms - 1; j >= 0; j--)
        {
            Vectors.Scale(weights[j], 1 / triangle[(j * terms) + j]);
            for (int k = 0; k < j; k++)
            {
                Vectors.AddScaled(weights[k], -triangle[(j * terms) + k], weights[j]);
            }
        }

        return weights;
    }

    /// <summary>
    /// Kriges a target whose whitened covariances with the samples are v. NaN if its trend cannot be estimated.
    /// </summary>
    /// <param name="target">Its terms, which are overwritten.</param>
    /// <param name="products">The product of v with each of <see cref="Columns"/>.</param>
    /// <param name="unexplained">Its variance less vᵀv.</param>
    [MethodImpl(Vectors.Hot)]
    public KrigedValue Predict(Span<double> target, ReadOnlySpan<double> products, double unexplained)
    {
        double mean = products[terms],
            variance = unexplained,
            multiplier = 0;
        for (int j = 0; j < terms; j++)
        {
            double left = target[j] - Vectors.Dot(triangle.AsSpan(j * terms, j), target),
                length = triangle[(j * terms) + j];
            if (length == 0 && Math.Abs(left) > EstimableWithin)
            {
                return new(double.NaN, double.NaN, double.NaN);
            }

            target[j] = length == 0 ? 0 : left / length;
            double gap = target[j] - products[j];
            mean += target[j] * Shares[j];
            variance += gap * gap;
            multiplier += target[j] * gap;
        }

        // At a sample, rounding can leave a variance of zero on either side.
        return new(mean, Math.Max(variance, 0), multiplier);
    }

    private double[] ToTrend(double[] shares)
    {
        Cholesky.SolveUpper(triangle, terms, shares);
        return shares;
    }
}
