using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Grids;

namespace AutoModels.Tests.Data.Grids;

public class LatticeSearchTests
{
    private static SpatialData Table(IEnumerable<(double X, double Y)> sites)
    {
        (double X, double Y)[] all = [.. sites];
        return new(
            "sites",
            [
                Column.OfNumbers("x", [.. all.Select(site => site.X)]),
                Column.OfNumbers("y", [.. all.Select(site => site.Y)]),
            ],
            new("x", "y")
        );
    }

    private static (int X, int Y)[] Subset(Random random, int width, int height, double share)
    {
        (int X, int Y)[] cells =
        [
            .. from y in Enumerable.Range(0, height)
            from x in Enumerable.Range(0, width)
            where random.NextDouble() < share
            select (x, y),
        ];
        random.Shuffle(cells);
        return cells;
    }

    private static void AssertSteps((int X, int Y)[] cells, SpatialData table, string label)
    {
        Assert.True(table.IsLattice, $"{label}: no lattice");
        (int left, int bottom) = (cells.Min(cell => cell.X), cells.Min(cell => cell.Y));
        Assert.True(
            cells.Select(cell => cell.X - left).SequenceEqual(table.Grid!.X.Steps),
            $"{label}: x spacing {table.XSpacing}"
        );
        Assert.True(
            cells.Select(cell => cell.Y - bottom).SequenceEqual(table.Grid.Y.Steps),
            $"{label}: y spacing {table.YSpacing}"
        );
    }

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(0.2, -1.4, 1)]
    [InlineData(0.25, 0.125, 3)]
    [InlineData(1.0 / 120, -3.2041667, 4)]
    [InlineData(1.0 / 120, 56.7, 3)]
    [InlineData(1.0 / 24, 10.02, 2)]
    [InlineData(1.0 / 3, 0, 2)]
    [InlineData(1.0 / 3600, 57.1, 6)]
    [InlineData(30, 6_312_345, 0)]
    [InlineData(926.625433, 5_123_456.789, 0)]
    [InlineData(40, 178_460, 0)]
    [InlineData(1e-5, 0, 12)]
    public void AnySubsetOfAPrintedGridGetsItsTrueSteps(double spacing, double origin, int decimals)
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            (int X, int Y)[] cells = Subset(
                random,
                random.Next(20, 70),
                random.Next(20, 70),
                new[] { 1, 0.6, 0.2, 0.06 }[seed % 4]
            );
            SpatialData table = Table(
                cells.Select(cell =>
                    (
                        Math.Round(origin + (cell.X * spacing), decimals),
                        Math.Round(origin + ((cell.Y + 7) * spacing), decimals)
                    )
                )
            );
            if (seed % 4 < 3 || table.IsLattice)
            {
                AssertSteps(cells, table, $"seed {seed}");
                Assert.True(table.Grid!.AspectRatio == 1, $"seed {seed}: aspect {table.Grid.AspectRatio}");
            }
        }
    }

    [Fact]
    public void SmallClumpsOfCellsGetTheirTrueSteps()
    {
        for (int seed = 0; seed < 500; seed++)
        {
            var random = new Random(seed);
            (int X, int Y)[] cells =
            [
                .. Subset(random, 30, 30, 0.02)
                    .Take(random.Next(1, 5))
                    .SelectMany(corner => new[] { corner, (corner.X + 1, corner.Y), (corner.X, corner.Y + 1) })
                    .Distinct(),
            ];
            AssertSteps(cells, Table(cells.Select(cell => (500 + (cell.X * 10.0), cell.Y * 25.0))), $"seed {seed}");
        }
    }

    [Theory]
    [InlineData(1e-12)]
    [InlineData(1e-7)]
    [InlineData(1e-3)]
    [InlineData(0.02)]
    public void NoiseInEachSiteIsLookedPast(double noise)
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            (int X, int Y)[] cells = Subset(random, random.Next(6, 30), random.Next(6, 30), seed % 2 == 0 ? 1 : 0.7);
            double Noisy(int step) => 300 + (50 * (step + (noise * ((2 * random.NextDouble()) - 1))));
            SpatialData table = Table(cells.Select(cell => (Noisy(cell.X), Noisy(cell.Y))));
            AssertSteps(cells, table, $"seed {seed}");
            Assert.Equal(1, table.Grid!.AspectRatio);
        }
    }

    [Fact]
    public void SinglePrecisionCoordinatesKeepSquareCells()
    {
        (int X, int Y)[] cells = Subset(new(1), 200, 40, 0.5);
        SpatialData table = Table(
            cells.Select(cell => ((double)(float)(-3.5 + (cell.X / 120.0)), (double)(float)(57 + (cell.Y / 120.0))))
        );
        AssertSteps(cells, table, "single");
        Assert.Equal(1, table.Grid!.AspectRatio);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.3)]
    [InlineData(-0.25)]
    [InlineData(0.1)]
    public void OneMistypedCoordinateIsReportedByItsRow(double slip)
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            (int X, int Y)[] cells = Subset(random, random.Next(6, 20), seed % 5 == 0 ? 1 : random.Next(4, 20), 1);
            double spacing = new[] { 1, 10, 0.2, 1000 }[seed % 4];
            int wrong = random.Next(cells.Length);
            SpatialData table = Table(
                cells.Select((cell, row) => ((cell.X + (row == wrong ? slip : 0)) * spacing, cell.Y * spacing))
            );
            Assert.False(table.IsLattice, $"seed {seed}: spacing {table.XSpacing}");
            AutoModelsException error = Assert.Throws<AutoModelsException>(() =>
                TemplateLattice.Of(table, null, null, new())
            );
            Assert.Contains($"on row {wrong + 1} of", error.Message);
            Assert.Contains("-Distance", error.Message);
        }
    }

    [Fact]
    public void ASingleRowASingleColumnAndASingleSiteAreLattices()
    {
        (int X, int Y)[] row = [(0, 0), (1, 0), (2, 0), (5, 0), (6, 0), (9, 0)];
        AssertSteps(row, Table(row.Select(cell => (cell.X * 2.5, 7.0))), "row");
        AssertSteps([.. row.Select(cell => (0, cell.X))], Table(row.Select(cell => (7.0, cell.X * 2.5))), "column");
        AssertSteps([(0, 0)], Table([(3, 4)]), "site");
    }

    [Theory]
    [InlineData(1, 1_000_000)]
    [InlineData(0.1, 1_000_000)]
    [InlineData(40, 1_000_003)]
    [InlineData(1, 50)]
    public void PlotsFarApartStayApartAndCostNoMemory(double spacing, int apart)
    {
        (int X, int Y)[] cells =
        [
            .. Subset(new(1), 4, 4, 1),
            .. Subset(new(2), 4, 4, 1).Select(cell => (cell.X + apart, cell.Y + apart)),
        ];
        long before = GC.GetAllocatedBytesForCurrentThread();
        SpatialData table = Table(cells.Select(cell => (cell.X * spacing, cell.Y * spacing)));
        AssertSteps(cells, table, "plots");
        Assert.Equal(5, GridIndex.OfDistinctSites(table).Find(cells[5].X, cells[5].Y));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1_000_000);
    }

    [Theory]
    [InlineData(12, 1000, 0)]
    [InlineData(155, 3000, 0)]
    [InlineData(2000, 1000, 0)]
    [InlineData(500, 100, 1)]
    [InlineData(30, 1, 6)]
    [InlineData(3000, 1, 15)]
    public void ScatteredPointsAreNoLattice(int count, double side, int decimals)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            SpatialData table = Table(
                Enumerable
                    .Range(0, count)
                    .Select(_ =>
                        (
                            Math.Round(side * random.NextDouble(), decimals),
                            Math.Round(side * random.NextDouble(), decimals)
                        )
                    )
            );
            Assert.False(table.IsLattice, $"seed {seed}: cells of {table.XSpacing} by {table.YSpacing}");
        }
    }

    [Fact]
    public void APointOnABorderGoesToTheHigherCell()
    {
        SpatialData raster = Table(
            Enumerable
                .Range(0, 20)
                .Where(cell => cell != 7)
                .Select(cell => (Math.Round(0.05 + (cell % 10 * 0.1), 2), cell / 10 * 5.0))
        );
        int[] rows = GridCells.RowsHolding(
            raster,
            [0, 0.3, 0.2999, 0.6, 0.75, 1, -0.001, 0.05, 0.05],
            [0, 0, 0, -2.5, 0, 0, 0, 2.5, 7.5]
        );
        Assert.Equal([0, 3, 2, 6, -1, -1, -1, 9, -1], rows);
    }
}
