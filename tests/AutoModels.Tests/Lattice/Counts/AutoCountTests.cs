using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Lattice;
using AutoModels.Lattice.Simulation;
using AutoModels.Neighbourhoods;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace AutoModels.Tests.Lattice.Counts;

public class AutoCountTests
{
    private const int Draws = 10_000,
        Most = 14;
    private static readonly double[] Trials = [2, 5, 3];

    [Theory]
    [InlineData(Family.Binomial, -0.8, 0.35)]
    [InlineData(Family.Binomial, 0.5, -0.4)]
    [InlineData(Family.Poisson, 0.8, -0.3)]
    public void GibbsDrawsFitTheEnumeratedJointAndNoOther(Family family, double intercept, double dependence)
    {
        SpatialData row = RandomGrids.Table(("x", [0, 1, 2]), ("y", [0, 0, 0]), ("n", Trials));
        NeighbourhoodWeight weights = NeighbourhoodTemplate.FirstOrder().WeightsFor(row, null, new());
        var model = new AutoCountModel(
            new("z ~ 1", family, Parameterisation.Traditional, weights, [intercept, dependence])
            {
                Trials = family == Family.Binomial ? "n" : null,
            }
        );
        IMapSampler sampler = model.Samplers(new(3, Draws), null, new())();
        double[] map = new double[3];
        Dictionary<(int, int, int), int> counts = Enumerable
            .Range(0, Draws)
            .CountBy(number =>
            {
                sampler.Draw(number, map);
                return ((int)map[0], (int)map[1], (int)map[2]);
            })
            .ToDictionary();
        Assert.InRange(PValue(counts, family, intercept, dependence), 0.001, 1);
        Assert.InRange(PValue(counts, family, intercept, 0.85 * dependence), 0, 1e-6);
    }

    // Pearson's test, with the rare states pooled.
    private static double PValue(
        Dictionary<(int, int, int), int> counts,
        Family family,
        double intercept,
        double dependence
    )
    {
        double Own(int site, int count) =>
            Math.Exp(intercept * count)
            * (
                family == Family.Binomial
                    ? SpecialFunctions.Binomial((int)Trials[site], count)
                    : 1 / SpecialFunctions.Factorial(count)
            );
        var states = (
            from a in Enumerable.Range(0, Most)
            from b in Enumerable.Range(0, Most)
            from c in Enumerable.Range(0, Most)
            select (
                Seen: counts.GetValueOrDefault((a, b, c)),
                Mass: Own(0, a) * Own(1, b) * Own(2, c) * Math.Exp(dependence * b * (a + c))
            )
        ).ToArray();
        double scale = Draws / states.Sum(state => state.Mass);
        double[] terms =
        [
            .. states
                .Index()
                .GroupBy(state => scale * state.Item.Mass < 10 ? -1 : state.Index, state => state.Item)
                .Select(cell =>
                    Math.Pow(cell.Sum(state => state.Seen - (scale * state.Mass)), 2)
                    / cell.Sum(state => scale * state.Mass)
                ),
        ];
        return 1 - ChiSquared.CDF(terms.Length - 1, terms.Sum());
    }
}
