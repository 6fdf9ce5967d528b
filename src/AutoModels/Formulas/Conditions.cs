using AutoModels.Data.Columns;

namespace AutoModels.Formulas;

/// <summary>Logic on columns, in which 1 is true, 0 is false and NaN is unknown.</summary>
internal static class Conditions
{
    public static double[] IsMissing(Column column) =>
        [.. Enumerable.Range(0, column.Length).Select(row => column.IsMissing(row) ? 1.0 : 0.0)];

    /// <summary>And, or else or. An unknown side matters only if the other does not settle it.</summary>
    public static double[] Join(double[] left, double[] right, bool either)
    {
        bool Settles(double value) => !double.IsNaN(value) && value != 0 == either;
        double[] joined = new double[left.Length];
        for (int row = 0; row < joined.Length; row++)
        {
            bool settled = Settles(left[row]) || Settles(right[row]);
            bool unknown = !settled && double.IsNaN(left[row] + right[row]);
            joined[row] = unknown ? double.NaN : Truth(settled == either);
        }

        return joined;
    }

    /// <summary>Text is compared exactly, as levels and ids are.</summary>
    public static double[] Match(string?[] left, string?[] right, bool wantsEqual) =>
        [.. left.Zip(right, (a, b) => a is null || b is null ? double.NaN : Truth(a == b == wantsEqual))];

    private static double Truth(bool holds) => holds ? 1 : 0;
}
