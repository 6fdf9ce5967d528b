using System.Numerics;
using AutoModels.Data;
using AutoModels.Data.Grids;

namespace AutoModels.Tests.Data.Grids;

public class TilingTests
{
    private const int Side = 9;

    [Theory]
    [InlineData(60, 0)]
    [InlineData(60, 17)]
    [InlineData(90, 1.5)]
    [InlineData(90, 33)]
    public void CellsHaveTheAreaOfTheirTwoStepsAndHoldThePointsNearestThem(double between, double turn)
    {
        var first = Complex.FromPolarCoordinates(100, double.DegreesToRadians(turn));
        var second = Complex.FromPolarCoordinates(100, double.DegreesToRadians(turn + between));
        Complex[] centres =
        [
            .. Enumerable.Range(0, Side * Side).Select(cell => (cell % Side * first) + (cell / Side * second)),
        ];
        Tiling tiling = Assert.IsType<Tiling>(Tiling.Of(Table(centres), new()));

        Assert.Equal(between == 60, tiling.IsHexagonal);
        Assert.All(tiling.Areas, area => Assert.Equal(1e4 * Math.Sin(double.DegreesToRadians(between)), area, 1e-6));
        var random = new Random(1);
        Complex[] inside =
        [
            .. centres.Select(centre => centre + Complex.FromPolarCoordinates(49, Math.Tau * random.NextDouble())),
        ];
        Complex[] points = [.. inside, -first];
        Assert.Equal(
            Enumerable.Range(0, centres.Length).Append(-1),
            GridCells.RowsHolding(
                Table(centres),
                [.. points.Select(at => at.Real)],
                [.. points.Select(at => at.Imaginary)]
            )
        );
    }

    [Fact]
    public void NeitherScatteredPointsNorAnUprightGridAreOne()
    {
        var random = new Random(2);
        Assert.Null(
            Tiling.Of(
                Table([.. Enumerable.Range(0, 200).Select(_ => new Complex(random.NextDouble(), random.NextDouble()))]),
                new()
            )
        );
        Assert.Null(
            Tiling.Of(
                Table([.. Enumerable.Range(0, Side * Side).Select(cell => new Complex(cell % Side, cell / Side))]),
                new()
            )
        );
    }

    private static SpatialData Table(Complex[] sites) =>
        SpatialData.OfPoints("cells", [.. sites.Select(site => site.Real)], [.. sites.Select(site => site.Imaginary)]);
}
