using AutoModels.Fitting;
using AutoModels.Fitting.Diagnostics;
using AutoModels.Fitting.Diagnostics.Moran;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Logistic.Pseudo;
using AutoModels.Lattice.Normal;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Tests.Fitting;

public class MoranTests
{
    [Fact]
    public void MomentsAreThoseOfEveryOrderingOnAsymmetricWeightsWithAnIsland()
    {
        var random = new RandomSource(2);
        var weights = new MoranWeights(
            SparseRows.Of(7, site =>
                Enumerable
                    .Range(1, 6)
                    .Where(other => site > 0 && other != site && random.NextDouble() < 0.5)
                    .Select(other => (other, random.NextDouble()))
            )
        );
        double[] centred = [-3, -2, -1.5, 0, 0.5, 1, 5],
            present = [1, 1, 1, 0, 0, 0, 0];
        AssertMoments(weights.UnderRandomisation(centred), [.. Orderings(centred).Select(weights.MoranI)]);
        foreach ((string join, _, double expectation, double variance) in weights.Joins(present))
        {
            AssertMoments(
                (expectation, variance),
                [
                    .. Orderings(present)
                        .Select(values => weights.Joins(values).Single(joins => joins.Join == join).Count),
                ]
            );
        }
    }

    // The spread of Z fails at both extremes: a null that ignores the model, and one that ignores the estimates.
    [Theory]
    [InlineData(Family.Logistic, -1.2, 0.5)]
    [InlineData(Family.Normal, 1, 0.15)]
    public void ResidualsOfATrueAutoModelHaveStandardScores(Family family, double intercept, double dependence)
    {
        const int Sets = 120;
        NeighbourhoodWeight weights = NeighbourhoodTemplate
            .FirstOrder()
            .WeightsFor(RandomGrids.Ragged(new(1), leastSide: 15), null, new());
        var state = new AutoModelState(
            "z ~ v",
            family,
            Parameterisation.Traditional,
            weights,
            [intercept, 0.5, dependence]
        );
        AutoModel model = family == Family.Normal ? new AutoNormalModel(state) : new AutoLogisticModel(state);
        double[] scores =
        [
            .. model
                .Simulate(new(new(1, Sets)), new())
                .Select(
                    (data, set) =>
                    {
                        var design = new Design(Formula.Parse("z ~ v"), data);
                        LatticeFit fit =
                            family == Family.Normal
                                ? AutoNormalFitter.Fit(
                                    design,
                                    new(),
                                    Parameterisation.Traditional,
                                    AutoNormalMethod.PseudoLikelihood,
                                    null,
                                    new(1)
                                )
                                : AutoLogisticPseudoLikelihood.Fit(
                                    new(design, new(), Family.Logistic, new(1)),
                                    false,
                                    null,
                                    new(1)
                                );
                        return MoranTest
                            .OfFit(fit, fit.Neighbourhood, new(null, 59, 100 + set, Alternative.TwoSided), new(1))[0]
                            .Z;
                    }
                ),
        ];
        Assert.Equal(0, Sample.Mean(scores), 4 / Math.Sqrt(Sets));
        Assert.Equal(1, Sample.StandardDeviation(scores), 4 / Math.Sqrt(2 * Sets));
    }

    private static void AssertMoments((double Expectation, double Variance) found, double[] all)
    {
        double mean = all.Average();
        Assert.Equal(mean, found.Expectation, 1e-12);
        Assert.Equal(all.Average(value => (value - mean) * (value - mean)), found.Variance, 1e-12);
    }

    private static IEnumerable<double[]> Orderings(double[] values) =>
        values.Length == 1
            ? [values]
            : values.SelectMany(
                (first, at) =>
                    Orderings([.. values[..at], .. values[(at + 1)..]]).Select(rest => (double[])[first, .. rest])
            );
}
