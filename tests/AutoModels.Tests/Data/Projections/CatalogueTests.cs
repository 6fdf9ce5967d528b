using System.Globalization;
using AutoModels.Data.Projections;
using AutoModels.Data.Projections.Systems;

namespace AutoModels.Tests.Data.Projections;

public sealed class CatalogueTests
{
    private static IEnumerable<string[]> Rows(string name, char separator) =>
        File.ReadLines(TestFiles.PathOf($"reference/{name}")).Skip(1).Select(line => line.Split(separator));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static void AssertNone(IEnumerable<string?> misses)
    {
        string list = string.Join('\n', misses.OfType<string>());
        Assert.True(list == "", list);
    }

    // Null if both ways agree with PROJ.
    private static string? Miss(CoordinateSystem globe, CoordinateSystem map, string[] numbers, double metres)
    {
        double[] point = Array.ConvertAll(numbers, Number);
        (double x, double y) = Transformation.Between(globe, map)(point[0], point[1]);
        (double longitude, double latitude) = Transformation.Between(map, globe)(point[2], point[3]);
        double there = double.Hypot(x - point[2], y - point[3]) * map.Unit!.Metres;
        double back =
            111_000 * double.Hypot((longitude - point[0]) * double.CosPi(latitude / 180), latitude - point[1]);
        return there < metres && back < metres
            ? null
            : $"{map.Title} {map.Projection!.Method}: {there} m, {back} m back";
    }

    [Fact]
    public void EveryListedProjectionAgreesWithProjBothWays()
    {
        string[][] rows = [.. Rows("projections.csv", ',')];
        Assert.Equal(
            Catalogue.All.Where(system => !system.IsGeographic).Select(system => system.Code).Order(),
            rows.Select(row => row[0]).Order()
        );
        AssertNone(
            rows.Select(row => Miss(CoordinateSystem.Parse(row[1]), CoordinateSystem.Parse(row[0]), row[2..], 0.01))
        );
    }

    [Fact]
    public void EveryDialectOfWktGivesTheSameMapAsProj()
    {
        string? MissOf(string[] row) =>
            CoordinateSystem.Parse(row[6]) is { IsUnderstood: true, Datum.Shift: not null } map
                ? Miss(CoordinateSystem.Wgs84, map, row[2..6], Number(row[1])) is { } miss
                    ? $"{row[0]} {miss}"
                    : null
                : $"{row[0]} is not understood";
        AssertNone(Rows("projections-wkt.txt", '|').Select(MissOf));
    }

    [Fact]
    public void TheWktThatIsWrittenReadsBackAsItsSystem() => Assert.All(Catalogue.All, system =>
        {
            string wkt = (system with { Code = null }).Wkt;
            Assert.True(CoordinateSystem.Parse(wkt).Matches(system), wkt);
        });

    [Theory]
    [InlineData(new[] { -10.0, 20 }, 5)]
    [InlineData(new[] { 340.0, 350 }, 345)]
    [InlineData(new[] { 170.5, 179, -179, -170.5 }, 180)]
    [InlineData(new[] { 350.5, 359, 1, 9.5 }, 0)]
    [InlineData(new[] { -170.0, -130, -90, -45, 0, 45, 90, 130, 170 }, 0)]
    public void LongitudesLieOnTheShortestArcThatIsClearlyShorter(double[] longitudes, double centre) =>
        Assert.Equal(centre, Longitudes.Centre(longitudes), tolerance: 0.5);
}
