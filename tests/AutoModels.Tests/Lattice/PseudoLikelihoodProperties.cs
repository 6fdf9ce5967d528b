using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Lattice;
using AutoModels.Lattice.Logistic.Pseudo;
using AutoModels.Lattice.Problems;
using AutoModels.Neighbourhoods;
using AutoModels.Neighbourhoods.Building;
using AutoModels.Numerics;

namespace AutoModels.Tests.Lattice;

public class PseudoLikelihoodProperties
{
    [Theory]
    [MemberData(nameof(RandomGrids.Seeds), MemberType = typeof(RandomGrids))]
    public void ShufflingRowsChangesNothing(int seed)
    {
        var random = new RandomSource(seed);
        SpatialData data = RandomGrids.Ragged(random);
        int[] order = [.. Enumerable.Range(0, data.SiteCount)];
        random.Permute<int>(order);
        AssertScaled(Fit(data), Fit(data.Take(order)), 1, 1, 1, 1);
    }

    [Theory]
    [MemberData(nameof(RandomGrids.Seeds), MemberType = typeof(RandomGrids))]
    public void ShiftingAndRescalingCoordinatesChangesNothing(int seed)
    {
        var random = new RandomSource(seed);
        SpatialData data = RandomGrids.Ragged(random);
        double scale = Math.Exp(3 * random.NextNormal()),
            shift = 1e4 * scale * random.NextNormal();
        AssertScaled(
            Fit(data),
            Fit(
                RandomGrids.Changed(RandomGrids.Changed(data, "x", x => shift + (scale * x)), "y", y =>
                    (scale * y) - shift
                )
            ),
            1,
            1,
            1,
            1
        );
    }

    [Theory]
    [MemberData(nameof(RandomGrids.Seeds), MemberType = typeof(RandomGrids))]
    public void RescalingACovariateRescalesOnlyItsCoefficient(int seed)
    {
        SpatialData data = RandomGrids.Ragged(new(seed));
        double scale = Math.Pow(10, seed - 10);
        AssertScaled(Fit(data), Fit(RandomGrids.Changed(data, "u", u => u * scale)), 1, 1 / scale, 1, 1);
    }

    [Theory]
    [InlineData(1e-8)]
    [InlineData(1e6)]
    public void RescalingTheWeightsRescalesOnlyTheAutocovariate(double w)
    {
        SpatialData data = RandomGrids.Ragged(new(1));
        AssertScaled(
            Fit(data, new() { Order = 1 }),
            Fit(
                data,
                new()
                {
                    Matrix =
                    [
                        [0, w, 0],
                        [w, 0, w],
                        [0, w, 0],
                    ],
                }
            ),
            1,
            1,
            1,
            1 / w
        );
    }

    [Fact]
    public void ACovariateInTheMillionsLosesNoAccuracy()
    {
        SpatialData data = RandomGrids.Ragged(new(3));
        Assert.Equal(
            Fit(data).Coefficients["u"].Estimate,
            Fit(RandomGrids.Changed(data, "u", u => u + 5e6)).Coefficients["u"].Estimate,
            1e-8
        );
    }

    [Fact]
    public void ThreadsChangeNoBitOfALargeFit()
    {
        SpatialData data = RandomGrids.Ragged(new(4), 250);
        Assert.Equal(Fit(data, threads: 1).Coefficients, Fit(data, threads: 3).Coefficients);
    }

    private static AutoLogisticFit Fit(SpatialData data, TemplateShape shape = null, int threads = 1)
    {
        var work = new Work(threads);
        var options = new LatticeOptions
        {
            Neighbourhood = new NeighbourhoodTemplate(shape ?? new() { Radius = 2, Power = 1 }),
        };
        return AutoLogisticPseudoLikelihood.Fit(
            new(new(Formula.Parse("obs ~ u + v"), data), options, Family.Logistic, work),
            false,
            null,
            work
        );
    }

    private static void AssertScaled(SpatialFit expected, SpatialFit actual, params double[] factors)
    {
        Assert.True(actual.Converged);
        Assert.Equal(expected.LogPseudoLikelihood.Value, actual.LogPseudoLikelihood.Value, 1e-8);
        foreach (
            (Coefficient before, Coefficient after, double factor) in expected.Coefficients.Zip(
                actual.Coefficients,
                factors
            )
        )
        {
            Assert.Equal(before.Estimate, after.Estimate / factor, 1e-8);
            Assert.Equal(before.StandardError.Value, after.StandardError.Value / factor, 1e-7);
        }
    }
}
