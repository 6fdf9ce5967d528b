using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Grids;
using AutoModels.Neighbourhoods;
using AutoModels.Neighbourhoods.Building;

namespace AutoModels.Tests.Neighbourhoods;

public class DistanceWeightTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheIndexFindsThePairsThatAFullSearchFinds(bool geographic)
    {
        var random = new Random(3);
        double[] Draw(double low) => [.. Enumerable.Range(0, 1200).Select(_ => low + (10 * random.NextDouble()))];
        double[] x = Draw(175),
            y = Draw(55),
            year = [.. Draw(0).Select(value => Math.Floor(value / 5))];
        var table = new SpatialData(
            "points",
            [Column.OfNumbers("x", x), Column.OfNumbers("y", y), Column.OfNumbers("year", year)],
            new("x", "y", null, geographic)
        );

        // The chord is twice the radius times the root of the haversine.
        double Apart(int a, int b) =>
            !geographic
                ? double.Hypot(x[a] - x[b], y[a] - y[b])
                : 2
                    * 6371.0088
                    * Math.Sqrt(
                        Math.Pow(double.SinPi((y[a] - y[b]) / 360), 2)
                            + (
                                double.CosPi(y[a] / 180)
                                * double.CosPi(y[b] / 180)
                                * Math.Pow(double.SinPi((x[a] - x[b]) / 360), 2)
                            )
                    );
        double distance = geographic ? 60 : 0.7;
        SparseRows matrix = DistanceWeights.Of(table, distance, 1.5, distance / 2, "year", new()).Matrix;
        for (int site = 0; site < x.Length; site++)
        {
            int[] expected =
            [
                .. Enumerable
                    .Range(0, x.Length)
                    .Where(other => other != site && year[other] == year[site] && Apart(site, other) <= distance),
            ];
            Assert.Equal(expected, matrix.NeighboursOf(site).ToArray());
            Assert.All(matrix.EntriesOf(site), entry =>
                Assert.Equal(
                    1,
                    entry.Weight
                        * Math.Pow(Apart(site, entry.Neighbour), 1.5)
                        * Math.Exp(2 * Apart(site, entry.Neighbour) / distance),
                    1e-8
                )
            );
        }
    }

    [Fact]
    public void ASiteAtExactlyTheDistanceIsANeighbourFarFromTheOrigin()
    {
        var table = new SpatialData(
            "line",
            [
                Column.OfNumbers(
                    "x",
                    [.. Enumerable.Range(0, 50).Select(step => Math.Round(6_312_345 + (0.1 * step), 1))]
                ),
                Column.OfNumbers("y", new double[50]),
            ],
            new("x", "y")
        );
        Assert.Equal(98, DistanceWeights.Of(table, 0.1, null, null, null, new()).LinkCount);
    }

    [Fact]
    public void ADistanceThatLinksEverythingIsRefused() =>
        Assert.Equal(
            "TooManyNeighbours",
            Assert
                .Throws<AutoModelsException>(() =>
                    DistanceWeights.Of(BlankGrid.Rectangle(160, 160, 1), 1000, null, null, null, new())
                )
                .Id
        );
}
