namespace AutoModels.Numerics.Dense;

/// <summary>The least-squares solution for the last of some columns on the others.</summary>
/// <param name="Inverse">The inverse of the others' cross-products.</param>
internal sealed record LeastSquares(double[] Coefficients, double ResidualSquares, SquareMatrix Inverse)
{
    /// <summary>From the columns' cross-products, or null if those are singular.</summary>
    public static LeastSquares? Of(SquareMatrix products)
    {
        int last = products.Size - 1;
        if (SquareMatrix.Of(last, (i, j) => products[i, j]).Inverse() is not { } inverse)
        {
            return null;
        }

        double[] withLast = [.. products.Row(last)[..last]],
            coefficients = inverse * withLast;
        return new(coefficients, products[last, last] - Vectors.Dot(coefficients, withLast), inverse);
    }

    public static SquareMatrix Products(double[][] left, double[][] right) =>
        SquareMatrix.Of(left.Length, (i, j) => Vectors.Dot(left[i], right[j]));
}
