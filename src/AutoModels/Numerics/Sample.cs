namespace AutoModels.Numerics;

/// <summary>Summaries of a list of numbers.</summary>
internal static class Sample
{
    /// <summary>A copy of the values that are not NaN.</summary>
    public static double[] Known(ReadOnlySpan<double> values) =>
        values.Contains(double.NaN) ? Array.FindAll(values.ToArray(), value => !double.IsNaN(value)) : values.ToArray();

    /// <summary>So many positions in a list, evenly spaced from its first.</summary>
    public static IEnumerable<int> EvenlySpaced(int length, int count) =>
        Enumerable.Range(0, count).Select(index => (int)((long)index * length / count));

    public static double Mean(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum / values.Length;
    }

    /// <summary>With divisor n − 1.</summary>
    public static double Variance(ReadOnlySpan<double> values)
    {
        double mean = Mean(values),
            sum = 0;
        foreach (double value in values)
        {
            sum += (value - mean) * (value - mean);
        }

        return sum / (values.Length - 1);
    }

    public static double StandardDeviation(ReadOnlySpan<double> values) => Math.Sqrt(Variance(values));

    /// <summary>Interpolates between order statistics, as R does by default.</summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double probability)
    {
        double position = probability * (sorted.Length - 1);
        int below = (int)position;
        return position == below
            ? sorted[below]
            : sorted[below] + ((position - below) * (sorted[below + 1] - sorted[below]));
    }

    /// <summary>The limits of the central 95% of the values.</summary>
    public static (double Lower, double Upper) CentralInterval(ReadOnlySpan<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return (Quantile(sorted, 0.025), Quantile(sorted, 0.975));
    }
}
