using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Numerics;

namespace AutoModels.Formulas;

/// <summary>
/// Notices covariates at new sites that are far from those that a model was fitted to, as when their units differ.
/// </summary>
internal static class Extrapolation
{
    // In widths of the fitted range: how far out most values may lie, and how far any one may.
    private const double UsualReach = 0.25;
    private const double FarthestReach = 3;

    // Sizes that differ by this factor, with no overlap, are in other units however narrow the gap.
    private const double UnitFactor = 3;

    /// <summary>
    /// A warning for each such covariate. An offset has no coefficient to mislead, so it may take any value.
    /// </summary>
    public static IEnumerable<string> Doubts(Formula formula, SpatialData fitted, SpatialData newData)
    {
        newData = formula.Relocated(newData, fitted);
        foreach (
            string name in formula.Terms.SelectMany(term => term.Parts).SelectMany(part => part.Columns()).Distinct()
        )
        {
            if (Known(fitted, name) is [_, ..] before && Known(newData, name) is [_, ..] after && IsFar(before, after))
            {
                yield return $"'{name}' runs {Span(after)} in {newData.Name}, far outside the range {Span(before)} "
                    + "that the model was fitted to, so the results there are extrapolations. "
                    + "Check that it has the same units in both.";
            }
        }
    }

    private static double[] Known(SpatialData table, string name) =>
        table.FindColumn(name) is { Kind: ColumnKind.Number } column ? Sample.Known(column.Numbers) : [];

    private static string Span(double[] values) =>
        $"from {Phrase.Number(values.Min())} to {Phrase.Number(values.Max())}";

    private static bool IsFar(double[] fitted, double[] given)
    {
        double least = fitted.Min();
        double most = fitted.Max();
        double[] gaps = Array.ConvertAll(given, value => Math.Max(least - value, value - most) / (most - least));
        double logRatio = Math.Log(Vectors.RootMeanSquare(given) / Vectors.RootMeanSquare(fitted));
        bool inOtherUnits = given.Min() < given.Max() && gaps.Min() > 0 && Math.Abs(logRatio) > Math.Log(UnitFactor);
        return inOtherUnits || gaps.Max() > FarthestReach || gaps.Count(gap => gap > UsualReach) > given.Length / 2;
    }
}
