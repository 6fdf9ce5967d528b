using AutoModels.Formulas;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Fitting.Regression;

/// <summary>
/// X = Q R, where Q's columns are orthogonal with mean square 1. Models are fitted on Q, where no covariate's units or
/// origin can harm the arithmetic, and mapped back by β = R⁻¹θ. Entries after the first <see cref="Size"/> of a vector
/// or matrix, such as the autocovariate's, pass through unchanged.
/// </summary>
internal sealed class OrthogonalBasis
{
    private const double CollinearBelow = 1e-10;

    // Rᵀ, which is lower triangular like a Cholesky factor.
    private readonly double[] factor;

    /// <param name="rows">The rows to use, or null for all.</param>
    public OrthogonalBasis(Design design, int[]? rows, Work work)
        : this(design.Names, design.Columns, rows, work) { }

    public OrthogonalBasis(IReadOnlyList<string> names, IReadOnlyList<double[]> columns, int[]? rows, Work work)
    {
        Names = names;
        Columns = new double[Size][];
        factor = new double[Size * Size];
        for (int j = 0; j < Size; j++)
        {
            work.Report("Preparing the terms", j, Size);
            if (j == 0 && rows is null && columns[0].Length > 0 && !columns[0].AsSpan().ContainsAnyExcept(1.0))
            {
                // An intercept is its own basis, and a copy would only cost fresh memory.
                Columns[0] = columns[0];
                factor[0] = 1;
                continue;
            }

            double[] column = Columns[j] = rows is null ? Vectors.Copy(columns[j]) : Vectors.Gather(columns[j], rows);
            double length = Vectors.RootMeanSquare(column);

            // Gram-Schmidt twice, since once leaves the rounding error of a large mean behind.
            for (int pass = 0; pass < 2; pass++)
            {
                for (int k = 0; k < j; k++)
                {
                    double share = Vectors.Dot(column, Columns[k]) / column.Length;
                    factor[(j * Size) + k] += share;
                    Vectors.AddScaled(column, -share, Columns[k]);
                }
            }

            double left = factor[(j * Size) + j] = Vectors.RootMeanSquare(column);
            if (!(left > CollinearBelow * length))
            {
                throw Collinear(j, length);
            }

            Vectors.Scale(column, 1 / left);
        }
    }

    public IReadOnlyList<string> Names { get; }

    public int Size => Names.Count;

    /// <summary>The columns of Q, on the rows that were chosen. Do not write to them.</summary>
    public double[][] Columns { get; }

    /// <summary>β from θ.</summary>
    public double[] ToOriginal(ReadOnlySpan<double> working)
    {
        double[] original = [.. working];
        ToOriginalInPlace(original);
        return original;
    }

    public void ToOriginalInPlace(Span<double> values) => Cholesky.SolveUpper(factor, Size, values[..Size]);

    /// <summary>θ from β.</summary>
    public double[] ToWorking(ReadOnlySpan<double> original)
    {
        double[] working = [.. original];
        for (int k = 0; k < Size; k++)
        {
            working[k] = 0;
            for (int j = k; j < Size; j++)
            {
                working[k] += factor[(j * Size) + k] * original[j];
            }
        }

        return working;
    }

    /// <summary>The covariance of β from that of θ.</summary>
    public SquareMatrix ToOriginal(SquareMatrix covariance)
    {
        SquareMatrix mapTransposed = SquareMatrix.Identity(covariance.Size);
        for (int j = 0; j < Size; j++)
        {
            ToOriginalInPlace(mapTransposed.Row(j));
        }

        return mapTransposed.Transposed().Sandwich(covariance);
    }

    /// <summary>Other rows of X, such as new sites, as rows of Q.</summary>
    public double[][] Express(IReadOnlyList<double[]> columns)
    {
        double[][] expressed = new double[Size][];
        for (int j = 0; j < Size; j++)
        {
            expressed[j] = [.. columns[j]];
            for (int k = 0; k < j; k++)
            {
                Vectors.AddScaled(expressed[j], -factor[(j * Size) + k], expressed[k]);
            }

            Vectors.Scale(expressed[j], 1 / factor[(j * Size) + j]);
        }

        return expressed;
    }

    /// <summary>
    /// A term's root mean square about the intercept, which is its standard deviation in a model that has one.
    /// </summary>
    public double Spread(int term)
    {
        int first = term > 0 && Names[0] == Design.Intercept ? 1 : 0;
        ReadOnlySpan<double> shares = factor.AsSpan((term * Size) + first, term + 1 - first);
        return Vectors.Norm(shares);
    }

    /// <summary>
    /// The root mean square of the part of a term that the others do not explain. Beside its own square, a covariate
    /// far from 0 has little.
    /// </summary>
    public double OwnSpread(int term)
    {
        double[] row = new double[Size];
        row[term] = 1;
        Cholesky.SolveLower(factor, Size, row);
        return 1 / Vectors.Norm(row);
    }

    private AutoModelsException Collinear(int term, double length)
    {
        double[] combination = factor.AsSpan(term * Size, term).ToArray();
        Cholesky.SolveUpper(factor, Size, combination);
        string[] partners = [.. Names.Take(term).Where((_, k) => Math.Abs(combination[k]) * Spread(k) > 1e-8 * length)];
        string reason = partners is [] or [Design.Intercept]
            ? "does not vary over the sites that are fitted"
            : $"is collinear with {Phrase.Quoted(partners)}";
        return Errors.BadData(
            "CollinearTerms",
            $"The term '{Names[term]}' {reason}, so its effect cannot be estimated. Remove it from the formula."
        );
    }
}
