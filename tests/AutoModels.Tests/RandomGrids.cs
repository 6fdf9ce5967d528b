using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Numerics;

namespace AutoModels.Tests;

/// <summary>Seeded tables for property tests.</summary>
internal static class RandomGrids
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 20)];

    public static SpatialData Table(params (string Name, double[] Values)[] columns) =>
        new(
            "test table",
            [.. columns.Select(column => Column.OfNumbers(column.Name, column.Values))],
            columns.Any(column => column.Name == "x") ? new("x", "y") : new()
        );

    /// <summary>
    /// A rectangle with about a fifth of its cells gone, in random order, with covariates u and v and a presence obs.
    /// </summary>
    public static SpatialData Ragged(RandomSource random, int leastSide = 12)
    {
        int width = leastSide + random.Next(8),
            height = leastSide + random.Next(8);
        int[] cells = [.. Enumerable.Range(0, width * height).Where(_ => random.NextDouble() < 0.8)];
        random.Permute<int>(cells);
        double[] Each(Func<int, double> value) => [.. cells.Select(value)];
        double[] u = Each(_ => random.NextNormal());
        return Table(
            ("x", Each(cell => cell % width)),
            ("y", Each(cell => cell / width)),
            ("u", u),
            ("v", Each(_ => random.NextDouble())),
            ("obs", [.. u.Select(value => random.NextDouble() < LogisticCurve.Probability(value) ? 1.0 : 0)])
        );
    }

    public static SpatialData Changed(SpatialData data, string column, Func<double, double> change) =>
        data.WithColumns(Column.OfNumbers(column, [.. data.Numbers(column).Select(change)]));
}
