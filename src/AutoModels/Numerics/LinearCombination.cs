namespace AutoModels.Numerics;

/// <summary>Sums of columns times coefficients. Any coefficients after the last column's are left out.</summary>
internal static class LinearCombination
{
    /// <summary>The offset, if there is one, plus Σ coefficient × column.</summary>
    public static double[] Of(double[][] columns, ReadOnlySpan<double> coefficients, double[]? offset, int length)
    {
        double[] sum = LargeArray.Uninitialised<double>(length);
        Write(columns, coefficients, offset, sum);
        return sum;
    }

    /// <inheritdoc cref="Of"/>
    public static void Write(double[][] columns, ReadOnlySpan<double> coefficients, double[]? offset, double[] sum)
    {
        Array.Clear(sum);
        offset?.CopyTo(sum, 0);
        Add(sum, 1, columns, coefficients);
    }

    /// <summary>point + times × step. Scalar, so that a search takes the same path on any processor.</summary>
    public static double[] Moved(double[] point, double times, double[] step) =>
        [.. point.Zip(step, (value, change) => value + (times * change))];

    /// <summary>sum += factor × Σ coefficient × column.</summary>
    public static void Add(Span<double> sum, double factor, double[][] columns, ReadOnlySpan<double> coefficients)
    {
        for (int term = 0; term < columns.Length; term++)
        {
            Vectors.AddScaled(sum, factor * coefficients[term], columns[term]);
        }
    }
}
