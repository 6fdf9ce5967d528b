using AutoModels.Data;
using AutoModels.Data.Search;
using AutoModels.Geostatistics;
using AutoModels.Geostatistics.Kriging;
using static AutoModels.Tests.Geostatistics.FieldFixture;

namespace AutoModels.Tests.Geostatistics;

public class LocalKrigingTests
{
    [Theory]
    [InlineData(1, "z ~ 1", CorrelationModel.Exponential)]
    [InlineData(7, "z ~ x + y", CorrelationModel.Spherical)]
    [InlineData(NeighbourhoodLanes.MostNeighbours, "z ~ x*y", CorrelationModel.Matern)]
    [InlineData(NeighbourhoodLanes.MostNeighbours + 1, "z ~ x", CorrelationModel.Gaussian)]
    public void EqualsGlobalKrigingFromTheNearestSamples(int count, string formula, CorrelationModel model)
    {
        var variogram = new VariogramModel(new(model, 0.1, 1, 0.3, null));
        SpatialData samples = Draws(variogram, Sites(150, 1), 1).Single(),
            targets = Sites(11, 2);
        SpatialData local = KrigingTable.Of(
            new(Design(formula, samples), variogram),
            new() { NewData = targets, MaxNeighbours = count },
            new(1)
        );
        for (int target = 0; target < targets.SiteCount; target++)
        {
            int[] nearest = Nearest(Locations.Of(samples), Locations.Of(targets), target, count);
            var few = new SpatialData(
                "nearest",
                [.. samples.Columns.Select(column => column.Take(nearest))],
                new("x", "y")
            );
            SpatialData global = KrigingTable.Of(
                new(Design(formula, few), variogram),
                new() { NewData = targets },
                new(1)
            );
            Assert.Equal(global.Numbers("Prediction")[target], local.Numbers("Prediction")[target], 1e-9);
            Assert.Equal(global.Numbers("Variance")[target], local.Numbers("Variance")[target], 1e-9);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(40)]
    public void TiesGoToTheEarlierRowWhateverWasFoundBefore(int count)
    {
        // A lattice with each site twice.
        double[] Axis(int step) => [.. Enumerable.Range(0, 200).Select(site => (double)(site / step % 10))];
        var sites = new Locations(Axis(1), Axis(10));
        var tree = new LocationTree(sites, new(1));
        int[] found = [.. Enumerable.Range(0, count)];
        for (int point = 0; point < sites.Count; point++)
        {
            tree.Nearest(sites, point, found, new double[count]);
            Assert.Equal(Nearest(sites, sites, point, count), found);
        }
    }

    private static int[] Nearest(Locations sites, Locations points, int point, int count) =>
        [.. Enumerable.Range(0, sites.Count).OrderBy(site => sites.SquaredDistance(site, points, point)).Take(count)];
}
