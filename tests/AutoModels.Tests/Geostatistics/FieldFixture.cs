using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Fitting.Capabilities;
using AutoModels.Formulas;
using AutoModels.Numerics;

namespace AutoModels.Tests.Geostatistics;

/// <summary>Random sites in the unit square, and fields on them.</summary>
internal static class FieldFixture
{
    public static SpatialData Sites(int count, long seed)
    {
        var random = new RandomSource(seed, part: 1);
        Column Uniform(string name) =>
            Column.OfNumbers(name, [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())]);
        return new("sites", [Uniform("x"), Uniform("y")], new("x", "y"));
    }

    public static IEnumerable<SpatialData> Draws(
        ISimulator model,
        SpatialData sites,
        int count,
        bool conditional = false
    ) => model.Simulate(new(new(7, count), sites, conditional), new(1)).Cast<SpatialData>();

    public static Design Design(string formula, SpatialData data) => new(Formula.Parse(formula), data);
}
