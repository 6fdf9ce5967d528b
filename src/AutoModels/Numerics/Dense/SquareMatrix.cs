namespace AutoModels.Numerics.Dense;

/// <summary>A small row-major matrix, such as the information or covariance of a model's parameters.</summary>
internal sealed record SquareMatrix(int Size, double[] Values)
{
    public double Trace => Enumerable.Range(0, Size).Sum(i => this[i, i]);

    public ref double this[int row, int column] => ref Values[(row * Size) + column];

    public static SquareMatrix operator *(SquareMatrix left, SquareMatrix right)
    {
        SquareMatrix product = Zero(left.Size);
        for (int i = 0; i < left.Size; i++)
        {
            for (int k = 0; k < left.Size; k++)
            {
                Vectors.AddScaled(product.Row(i), left[i, k], right.Row(k));
            }
        }

        return product;
    }

    public static double[] operator *(SquareMatrix matrix, double[] vector) =>
        [.. Enumerable.Range(0, matrix.Size).Select(i => Vectors.Dot(matrix.Row(i), vector))];

    public static SquareMatrix operator *(double factor, SquareMatrix matrix) =>
        Of(matrix.Size, (i, j) => factor * matrix[i, j]);

    public static SquareMatrix operator +(SquareMatrix left, SquareMatrix right) =>
        Of(left.Size, (i, j) => left[i, j] + right[i, j]);

    public static SquareMatrix Zero(int size) => new(size, new double[size * size]);

    public static SquareMatrix Identity(int size) => Of(size, (i, j) => i == j ? 1 : 0);

    public static SquareMatrix Of(int size, Func<int, int, double> entry)
    {
        SquareMatrix matrix = Zero(size);
        for (int i = 0; i < matrix.Values.Length; i++)
        {
            matrix.Values[i] = entry(i / size, i % size);
        }

        return matrix;
    }

    /// <summary>The sample covariance of equally long rows.</summary>
    public static SquareMatrix Covariance(IReadOnlyList<double[]> rows)
    {
        int size = rows[0].Length;
        double[] mean = new double[size],
            centred = new double[size];
        foreach (double[] row in rows)
        {
            Vectors.AddScaled(mean, 1.0 / rows.Count, row);
        }

        SquareMatrix covariance = Zero(size);
        foreach (double[] row in rows)
        {
            row.CopyTo(centred, 0);
            Vectors.AddScaled(centred, -1, mean);
            covariance.AddOuter(1.0 / (rows.Count - 1), centred, centred);
        }

        return covariance;
    }

    public Span<double> Row(int row) => Values.AsSpan(row * Size, Size);

    /// <summary>A standard deviation, where this is a covariance.</summary>
    public double Deviation(int index) => Math.Sqrt(this[index, index]);

    /// <summary>this += factor × x yᵀ.</summary>
    public void AddOuter(double factor, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        for (int i = 0; i < Size; i++)
        {
            Vectors.AddScaled(Row(i), factor * x[i], y);
        }
    }

    /// <summary>xᵀ A x.</summary>
    public double QuadraticForm(ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int i = 0; i < Size; i++)
        {
            sum += x[i] * Vectors.Dot(Row(i), x);
        }

        return sum;
    }

    public SquareMatrix Transposed() => Of(Size, (i, j) => this[j, i]);

    /// <summary>A M Aᵀ: the covariance M after the linear map A.</summary>
    public SquareMatrix Sandwich(SquareMatrix middle) => this * middle * Transposed();

    /// <summary>The Cholesky factor of a symmetric matrix, or null unless it is positive definite.</summary>
    public double[]? Factor()
    {
        double[] factor = [.. Values];
        return Cholesky.Factor(factor, Size) < 0 ? factor : null;
    }

    /// <summary>The inverse of a symmetric matrix, or null unless it is positive definite.</summary>
    public SquareMatrix? Inverse()
    {
        if (Factor() is not { } factor)
        {
            return null;
        }

        SquareMatrix inverse = Identity(Size);
        for (int i = 0; i < Size; i++)
        {
            Cholesky.Solve(factor, Size, inverse.Row(i));
        }

        return inverse;
    }
}
