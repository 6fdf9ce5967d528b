using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Likelihood;

/// <summary>The pieces from which an information matrix is put together.</summary>
internal static class InformationMatrix
{
    /// <summary>Xᵀ diag(w) X.</summary>
    public static SquareMatrix Products(double[][] columns, double[] weights)
    {
        SquareMatrix products = SquareMatrix.Zero(columns.Length);
        double[] weighted = new double[weights.Length];
        for (int row = 0; row < columns.Length; row++)
        {
            Vectors.Multiply(columns[row], weights, weighted);
            for (int column = 0; column <= row; column++)
            {
                products[row, column] = Vectors.Dot(weighted, columns[column]);
                products[column, row] = products[row, column];
            }
        }

        return products;
    }

    /// <summary>Two matrices along the diagonal of a larger one.</summary>
    public static SquareMatrix Beside(SquareMatrix first, SquareMatrix? second) =>
        second is null ? first : SquareMatrix.Of(first.Size + second.Size, (row, column) => Math.Max(row, column)
                < first.Size
                    ? first[row, column]
                : Math.Min(row, column) >= first.Size ? second[row - first.Size, column - first.Size]
                : 0);

    /// <summary>A vector with 1 at the given places.</summary>
    public static double[] Indicator(int size, int[] places) =>
        [.. Enumerable.Range(0, size).Select(place => places.Contains(place) ? 1.0 : 0)];

    /// <summary>The rows and columns in a range.</summary>
    public static SquareMatrix Block(SquareMatrix matrix, Range range)
    {
        (int first, int size) = range.GetOffsetAndLength(matrix.Size);
        return SquareMatrix.Of(size, (row, column) => matrix[first + row, first + column]);
    }

    /// <summary>
    /// The covariance when some coefficients are held, with zeros in their rows. Null unless the information about the
    /// others is positive definite.
    /// </summary>
    public static SquareMatrix? InverseHolding(SquareMatrix information, int[] held)
    {
        bool IsHeld(int row, int column) => held.Contains(row) || held.Contains(column);
        SquareMatrix identity = SquareMatrix.Identity(information.Size);
        SquareMatrix? inverse = SquareMatrix
            .Of(information.Size, (row, column) => (IsHeld(row, column) ? identity : information)[row, column])
            .Inverse();
        return inverse is null
            ? null
            : SquareMatrix.Of(inverse.Size, (row, column) => IsHeld(row, column) ? 0 : inverse[row, column]);
    }
}
