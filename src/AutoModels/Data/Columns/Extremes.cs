using AutoModels.Numerics;

namespace AutoModels.Data.Columns;

/// <summary>
/// A value so far from the rest that arithmetic loses them beside it, as a fill value such as 1e20 is.
/// </summary>
internal static class Extremes
{
    // Squares of more than this overflow once they are summed.
    private const double Largest = 1e150;

    /// <summary>The first row of an extreme value, or -1.</summary>
    /// <param name="spans">How many times the range of the other values it must lie beyond them.</param>
    public static int Find(double[] values, double spans = 1e9)
    {
        (double low, double high) = Vectors.Range(values);
        double far = high >= -low ? high : low;
        (low, high) = Vectors.Range(values, far);
        bool isExtreme =
            Math.Abs(far) > Largest || (high > low && Math.Max(far - high, low - far) > spans * (high - low));
        return isExtreme ? Array.IndexOf(values, far) : -1;
    }

    /// <summary>The values, unless one is so large that no model could square it.</summary>
    public static double[] Squarable(SpatialData data, string name, double[] values)
    {
        (double low, double high) = Vectors.Range(values);
        if (Math.Max(high, -low) > Largest)
        {
            Refuse(data, name, values);
        }

        return values;
    }

    /// <summary>An error if there is one. Call it before blaming the data for what such a value can cause.</summary>
    /// <param name="values">One for each row of the table.</param>
    public static void Refuse(SpatialData data, string name, double[] values)
    {
        if (Find(values) is >= 0 and int row)
        {
            throw Errors.BadData(
                "ExtremeValue",
                $"'{name}' is {Phrase.Exact(values[row])} on {data.Where(row)}, which is too extreme to compute with "
                    + "beside its other values. Correct it, or import with -MissingValue if it marks a missing value."
            );
        }
    }
}
