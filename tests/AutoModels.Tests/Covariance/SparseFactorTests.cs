using AutoModels.Covariance;
using AutoModels.Covariance.Factors;
using AutoModels.Data.Search;
using AutoModels.Geostatistics;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Tests.Geostatistics;

namespace AutoModels.Tests.Covariance;

public class SparseFactorTests
{
    private static readonly FieldCovariance Nested = new(
        0.1,
        [new(new(CorrelationModel.Exponential), 1, 0.3, 30, 0.4), new(new(CorrelationModel.Spherical), 0.5, 0.2)]
    );

    private static Locations Sites(int count) => Locations.Of(FieldFixture.Sites(count, 3));

    [Theory]
    [InlineData(0)]
    [InlineData(200)]
    public void NeighboursAreTheNearestEarlierSites(int given)
    {
        Locations sites = Sites(700);
        var neighbours = new EarlierNeighbours(sites, 9, new(2), given);
        Assert.Equal(Enumerable.Range(given, 700 - given), neighbours.Order.Order());
        foreach ((int rank, int site) in neighbours.Order.Index())
        {
            IEnumerable<int> earlier = Enumerable.Range(0, given).Concat(neighbours.Order[..rank]);
            Assert.Equal(
                earlier.OrderBy(other => sites.Distance(site, other)).Take(9).Order(),
                neighbours.Of(site).ToArray().Order()
            );
        }
    }

    [Fact]
    public void EachSiteIsNearlyTheFarthestFromThoseBefore()
    {
        Locations sites = Sites(200);
        int[] order = MaxMinOrder.Of(sites, null, null, new(1));
        for (int rank = 1; rank < order.Length; rank++)
        {
            double Gap(int site) => order[..rank].Min(other => sites.Distance(site, other));
            Assert.True(Gap(order[rank]) >= 0.89 * order[rank..].Max(Gap));
        }
    }

    [Fact]
    public void OrderOfRowsOnAGridMakesNoDifference()
    {
        int[] cells = [.. Enumerable.Range(0, 400)];
        var grid = new Locations(
            [.. cells.Select(cell => cell % 20.0)],
            [.. cells.Select(cell => (double)(cell / 20))]
        );
        new RandomSource(1).Permute<int>(cells);
        var plain = new EarlierNeighbours(grid, 6, new(1));
        var shuffled = new EarlierNeighbours(grid.Take(cells), 6, new(2));
        Assert.Equal(plain.Order, shuffled.Order.Select(site => cells[site]));
        Assert.All(shuffled.Order, site =>
            Assert.Equal(plain.Of(cells[site]).ToArray(), shuffled.Of(site).ToArray().Select(other => cells[other]))
        );
    }

    // With n − 2 neighbours only the last site loses one, its farthest, so the rows after the head are tested too.
    [Theory]
    [InlineData(59, 1e-10)]
    [InlineData(57, 1e-3)]
    public void WithEveryEarlierSiteItIsTheDenseFactor(int most, double tolerance)
    {
        const int Count = 60;
        Locations sites = Sites(Count);
        double[] dense = new double[Count * Count];
        Nested.Fill(sites, dense, new(1));
        Cholesky.Factor(dense, Count);
        var sparse = new SparseFactor(new(sites, most, new(1)));
        Assert.Equal(-1, sparse.Factor(Nested, new(2)));
        Assert.Equal(Cholesky.LogDeterminant(dense, Count), sparse.LogDeterminant, tolerance);

        double[] values = [.. sites.Axes[0]],
            solved = [.. values],
            approximate = [.. values];
        Cholesky.Solve(dense, Count, solved);
        sparse.Whiten(approximate);
        sparse.WhitenTransposed(approximate);
        Assert.All(solved.Zip(approximate), pair => Assert.Equal(pair.First, pair.Second, tolerance));
        sparse.ColourTransposed(approximate);
        sparse.Colour(approximate);
        Assert.All(values.Zip(approximate), pair => Assert.Equal(pair.First, pair.Second, 1e-10));
    }
}
