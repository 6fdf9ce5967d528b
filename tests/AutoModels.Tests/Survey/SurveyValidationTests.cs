using AutoModels.Data;
using AutoModels.Data.Grids;
using AutoModels.Fitting.Validation;
using AutoModels.Numerics;

namespace AutoModels.Tests.Survey;

public class SurveyValidationTests
{
    [Fact]
    public void AucIsTheShareOfPairsRankedRightly()
    {
        var random = new RandomSource(1);
        double[] probability = [.. Enumerable.Range(0, 200).Select(_ => random.Next(11) / 10.0)];
        double[] observed = Array.ConvertAll(probability, p => random.NextDouble() < p ? 1.0 : 0);
        double[] With(double value) => [.. probability.Where((_, site) => observed[site] == value)];
        double expected = With(1)
            .SelectMany(present => With(0).Select(absent => (1 + Math.Sign(present - absent)) / 2.0))
            .Average();
        Assert.Equal(expected, BinaryScores.Auc(observed, probability)!.Value, 1e-12);
        Assert.Null(BinaryScores.Auc([1, 1], [0.2, 0.4]));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(10)]
    public void EqualBlocksAreEqualAndIgnoreTheOrderOfRows(int count)
    {
        SpatialData grid = BlankGrid.Rectangle(23, 14, 1);
        int[] order = [.. Enumerable.Range(0, grid.SiteCount)];
        new RandomSource(count).Permute(order.AsSpan());
        SpatialBlocks blocks = SpatialBlocks.Equal(grid, count),
            shuffled = SpatialBlocks.Equal(grid.Take(order), count);
        Assert.Equal(count, blocks.Count);
        Assert.All(blocks.Of.CountBy(block => block), size =>
            Assert.Equal((double)grid.SiteCount / count, size.Value, 1.5)
        );
        Assert.Equal(order.Select(site => blocks.Of[site]), shuffled.Of);
    }

    [Fact]
    public void SquaresSurviveRoundedCoordinates()
    {
        SpatialBlocks blocks = SpatialBlocks.Squares(BlankGrid.Rectangle(12, 9, 0.1), 0.3);
        Assert.Equal(12, blocks.Count);
        Assert.All(blocks.Of.CountBy(block => block), size => Assert.Equal(9, size.Value));
    }
}
