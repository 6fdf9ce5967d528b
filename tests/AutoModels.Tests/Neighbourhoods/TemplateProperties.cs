using AutoModels.Data;
using AutoModels.Data.Search;
using AutoModels.Neighbourhoods;
using AutoModels.Neighbourhoods.Building;
using AutoModels.Numerics;

namespace AutoModels.Tests.Neighbourhoods;

public class TemplateProperties
{
    [Theory]
    [MemberData(nameof(RandomGrids.Seeds), MemberType = typeof(RandomGrids))]
    public void EveryTemplateGivesSymmetricWeightsOnARaggedGrid(int seed)
    {
        var random = new RandomSource(seed);
        SpatialData data = RandomGrids.Changed(RandomGrids.Ragged(random), "y", y => y * (0.5 + (seed % 4 * 0.4)));
        double[] half = [.. Enumerable.Range(0, 7).Select(_ => random.NextNormal())];
        double[] mirrored = [.. half, 0, .. Enumerable.Reverse(half)];
        TemplateShape[] shapes =
        [
            new() { Order = 1 + (seed % 2) },
            new() { Side = 5, Power = 2 * random.NextDouble() },
            new() { Radius = 1 + (3 * random.NextDouble()), Range = 1 + random.NextDouble() },
            new()
            {
                Radius = 2.5,
                Power = 1,
                AspectRatio = 0.5 + random.NextDouble(),
            },
            new() { Matrix = [.. mirrored.Chunk(5)] },
        ];
        foreach (TemplateShape shape in shapes)
        {
            double[,] weights = Dense(new NeighbourhoodTemplate(shape).WeightsFor(data, null, new()).Matrix);
            Assert.Contains(weights.Cast<double>(), weight => weight != 0);
            Assert.All(Enumerable.Range(0, data.SiteCount), n =>
                Assert.True(weights[n, n] == 0 && Enumerable.Range(0, n).All(m => weights[n, m] == weights[m, n]))
            );
        }
    }

    [Theory]
    [MemberData(nameof(RandomGrids.Seeds), MemberType = typeof(RandomGrids))]
    public void RadiusWeightsEqualTheFormulaOverAllPairs(int seed)
    {
        SpatialData data = RandomGrids.Changed(
            RandomGrids.Changed(RandomGrids.Ragged(new(seed), 6), "x", x => 100 + (2 * x)),
            "y",
            y => 3 * y
        );
        double[,] weights = Dense(new NeighbourhoodTemplate(
                new()
                {
                    Radius = 3,
                    Power = 2,
                    Range = 2.5,
                }
            ).WeightsFor(data, null, new()).Matrix);
        var places = Locations.Of(data);
        for (int n = 0; n < data.SiteCount; n++)
        {
            for (int m = 0; m < data.SiteCount; m++)
            {
                double d = places.Distance(n, m) / 2;
                Assert.Equal(d is > 0 and <= 3 ? Math.Exp(-d / 2.5) / (d * d) : 0, weights[n, m], 1e-14);
            }
        }
    }

    [Theory]
    [MemberData(nameof(RandomGrids.Seeds), MemberType = typeof(RandomGrids))]
    public void SymmetryReportAgreesWithADenseComparison(int seed)
    {
        SpatialData data = RandomGrids.Ragged(new(seed), 5);
        NeighbourhoodWeight means = new NeighbourhoodTemplate(new() { Order = 2, Power = 1 })
            .WeightsFor(data, null, new())
            .WithScheme(WeightingScheme.WeightedMean);
        double[,] weights = Dense(means.Matrix);
        double[] gaps =
        [
            .. from n in Enumerable.Range(0, data.SiteCount)
            from m in Enumerable.Range(0, n)
            select Math.Abs(weights[n, m] - weights[m, n]),
        ];
        var report = WeightSymmetry.Of(means, new());
        Assert.Equal(gaps.Count(gap => gap > 1e-12), report.AsymmetricPairCount);
        Assert.Equal(gaps.OrderDescending().Take(10), report.OffendingPairs.Select(pair => pair.Difference));
    }

    [Theory]
    [MemberData(nameof(RandomGrids.Seeds), MemberType = typeof(RandomGrids))]
    public void WeightsFollowTheirSitesToAShuffledTable(int seed)
    {
        var random = new RandomSource(seed);
        SpatialData data = RandomGrids.Ragged(random, 5);
        int[] order = [.. Enumerable.Range(0, data.SiteCount)];
        random.Permute<int>(order);
        var template = new NeighbourhoodTemplate(new() { Radius = 2, Power = 1 });
        SpatialData shuffled = data.Take(order);
        Assert.Equal(
            Dense(template.WeightsFor(shuffled, null, new()).Matrix),
            Dense(template.WeightsFor(data, null, new()).WeightsFor(shuffled, null, new()).Matrix)
        );
    }

    private static double[,] Dense(SparseRows matrix)
    {
        double[,] dense = new double[matrix.SiteCount, matrix.SiteCount];
        for (int site = 0; site < matrix.SiteCount; site++)
        {
            foreach ((int neighbour, double weight) in matrix.EntriesOf(site))
            {
                dense[site, neighbour] += weight;
            }
        }

        return dense;
    }
}
