using AutoModels.Data;
using AutoModels.Data.Grids;
using AutoModels.Data.Shapes;
using AutoModels.Neighbourhoods;
using AutoModels.Neighbourhoods.Building;
using NetTopologySuite.Geometries;
using NetTopologySuite.Triangulate;

namespace AutoModels.Tests.Data.Shapes;

/// <summary>Our own geometry against NetTopologySuite's exact predicates, on random maps.</summary>
public sealed class ShapeTests : IDisposable
{
    private static readonly GeometryFactory Factory = GeometryFactory.Default;
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    private static Geometry[] Voronoi(Random random)
    {
        var builder = new VoronoiDiagramBuilder { ClipEnvelope = new(0, 100, 0, 100) };
        builder.SetSites([
            .. Enumerable
                .Range(0, 40)
                .Select(_ => new Coordinate(100 * random.NextDouble(), 100 * random.NextDouble())),
        ]);
        return [.. builder.GetDiagram(Factory).Geometries.Where(_ => random.Next(5) > 0)];
    }

    // Corners fall along the sides of the bricks above and below, and sometimes on their corners.
    private static Geometry[] Bricks(Random random)
    {
        List<Geometry> bricks = [];
        for (int course = 0; course < 6; course++)
        {
            for (int left = 0, width; left < 20; left += width)
            {
                width = random.Next(1, 4);
                bricks.Add(Factory.ToGeometry(new(5 * left, 5 * (left + width), 15 * course, 15 * (course + 1))));
            }
        }

        return [.. bricks.Where(_ => random.Next(4) > 0)];
    }

    private static Geometry[] Rings(Random random)
    {
        Geometry Ring(Point centre) => centre.Buffer(20, 4).Difference(centre.Buffer(8, 2));
        return [.. Enumerable.Range(0, 6).Select(_ => Ring(new(100 * random.NextDouble(), 100 * random.NextDouble())))];
    }

    private SpatialData Table(Geometry[] shapes) =>
        folder.Read(
            "n;wkt\n" + string.Concat(shapes.Select((shape, row) => $"{row};{shape.AsText()}\n")),
            new() { Delimiter = ';' }
        );

    [Theory]
    [InlineData(Contiguity.Queen, "****T****")]
    [InlineData(Contiguity.Rook, "****1****")]
    public void ContiguityIsTheMeetingOfBoundaries(Contiguity rule, string pattern)
    {
        for (int seed = 0; seed < 6; seed++)
        {
            Geometry[] shapes = seed % 2 == 0 ? Bricks(new(seed)) : Voronoi(new(seed));
            SparseRows links = ContiguityWeights.Of(Table(shapes), rule, null, null, new()).Matrix;
            for (int row = 0; row < shapes.Length; row++)
            {
                Assert.Equal(
                    Enumerable
                        .Range(0, shapes.Length)
                        .Where(other => other != row && shapes[row].Relate(shapes[other], pattern)),
                    links.NeighboursOf(row).ToArray()
                );
            }
        }
    }

    [Fact]
    public void PointsAreInTheShapesThatHoldThem()
    {
        var random = new Random(1);
        foreach (Geometry[] shapes in new[] { Voronoi(random), Rings(random) })
        {
            SpatialData table = Table(shapes);
            var region = Region.Of(table);
            List<int> found = [];
            for (int trial = 0; trial < 500; trial++)
            {
                var point = new Point(120 * random.NextDouble(), 120 * random.NextDouble());
                region.RowsHolding(point.X, point.Y, found);
                Assert.Equal(Enumerable.Range(0, shapes.Length).Where(row => shapes[row].Contains(point)), found);
            }

            Assert.All(shapes.Index(), shape =>
                Assert.Equal(shape.Item.Area, table.Metadata.Shapes![shape.Index]!.Area, 1e-8)
            );
        }
    }

    [Fact]
    public void AGridWithinOverlappingRingsHasEachInsideCellOnce()
    {
        Geometry[] shapes = Rings(new(2));
        SpatialData grid = BlankGrid.Within(Table(shapes), 4, new());
        double[] centres = [.. Enumerable.Range(-10, 50).Select(step => (4 * step) + 2.0)];
        IEnumerable<(double X, double Y)> all = centres.SelectMany(y => centres.Select(x => (x, y)));
        Assert.Equal(
            all.Where(cell => Array.Exists(shapes, shape => shape.Contains(new Point(cell.X, cell.Y)))),
            grid.Numbers("x").Zip(grid.Numbers("y"))
        );
    }

    [Theory]
    [InlineData("an island in a lake", true, 2.2, 0.5, false)]
    [InlineData("an island offshore", true, 200, 1, false)]
    [InlineData("a lake that touches another", true, 3, 0.5, true)]
    [InlineData("an island on dry land", false, 3.2, 0.5, false)]
    [InlineData("a lake in a lake", false, 2.2, 0.5, true)]
    [InlineData("a lake offshore", false, 200, 1, true)]
    [InlineData("a lake across another", false, 2.5, 1, true)]
    public void ALandOfLakesIsMendedOnlyIfItIsInvalid(
        string extra,
        bool isValid,
        double corner,
        double side,
        bool isLake
    )
    {
        static (double X, double Y)[] Square(double x, double y, double side) =>
            [(x, y), (x + side, y), (x + side, y + side), (x, y + side), (x, y)];
        (double X, double Y)[] coast =
        [
            .. Enumerable.Range(0, 4000).Select(k => (100 * double.CosPi(k / 2000.0), 100 * double.SinPi(k / 2000.0))),
            (100, 0),
        ];
        var figure = new RawGeometry();
        figure.Polygons.Add([coast, .. Enumerable.Range(0, 400).Select(k => Square(2 * (k % 20), 2 * (k / 20), 1))]);
        if (isLake)
        {
            figure.Polygons[0].Add(Square(corner, corner, side));
        }
        else
        {
            figure.Polygons.Add([Square(corner, corner, side)]);
        }

        Assert.True(isValid != Geometries.Settle(figure, new()).WasMended, extra);
    }

    [Fact]
    public void NearestNeighboursAreThoseOfAFullSearch()
    {
        var random = new Random(3);
        double[] x = [.. Enumerable.Range(0, 80).Select(_ => (double)random.Next(30))];
        double[] y = [.. x.Select(_ => (double)random.Next(30))];
        IEnumerable<int> Others(int site) => Enumerable.Range(0, x.Length).Where(other => other != site);
        IEnumerable<int> Nearest(int site) =>
            Others(site).OrderBy(other => Math.Pow(x[site] - x[other], 2) + Math.Pow(y[site] - y[other], 2)).Take(3);
        SparseRows links = NearestWeights.Of(SpatialData.OfPoints("points", x, y), 3, null, new()).Matrix;
        Assert.All(Enumerable.Range(0, x.Length), site =>
            Assert.Equal(
                Others(site).Where(other => Nearest(site).Contains(other) || Nearest(other).Contains(site)),
                links.NeighboursOf(site).ToArray()
            )
        );
    }
}
