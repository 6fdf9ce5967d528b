using AutoModels.Data.Columns;
using AutoModels.Data.Grids;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Projections;

/// <summary>
/// Lays a new grid over a raster in another system, and looks each new cell's centre up in the old one.
/// </summary>
/// <param name="unit">Null for the system's own.</param>
internal sealed class GridResampling(SpatialData raster, CoordinateSystem system, LengthUnit? unit, Work work)
{
    private const int OutlineCells = 20_000;
    private readonly Grid grid = raster.RequireGrid("Only a raster can be resampled.");
    private readonly PointMove forward = Transformation.Between(Reprojection.SystemOf(raster), system.In(unit));
    private readonly PointMove backward = Transformation.Between(system.In(unit), Reprojection.SystemOf(raster));

    /// <param name="spacing">Null for cells of about the old ones' area.</param>
    public SpatialData Run(Resampling method, double? spacing = null)
    {
        CellFrame frame = Frame(spacing);
        double[] across = frame.CentresAcross();
        double[] up = frame.CentresUp();
        (double[] oldX, double[] oldY) = OldPlaces(across, up);
        int[] holders = GridCells.RowsHolding(raster, oldX, oldY, work);
        int[] cells = [.. Enumerable.Range(0, holders.Length).Where(cell => holders[cell] >= 0)];
        if (cells.Length == 0)
        {
            throw Errors.BadArgument(
                "NothingWithin",
                $"No cell of side {Phrase.Number(frame.Spacing)} has its centre on {raster.Name}. Lower -Spacing."
            );
        }

        SpatialData table = raster.Take(Array.ConvertAll(cells, cell => holders[cell]));
        if (method == Resampling.Bilinear)
        {
            table = Interpolated(
                table,
                Array.ConvertAll(cells, cell => oldX[cell]),
                Array.ConvertAll(cells, cell => oldY[cell])
            );
        }

        table = table.At(
            Array.ConvertAll(cells, cell => across[cell % across.Length]),
            Array.ConvertAll(cells, cell => up[cell / across.Length]),
            system.IsGeographic
        );

        // An id named an old cell, and now stands at none or at several.
        TableMetadata metadata = table.Metadata with
        {
            Source = $"{raster.Name} resampled ({(method == Resampling.Bilinear ? "bilinear" : "nearest cell")})",
            Roles = table.Roles with { Id = null },
            Lines = null,
            Shapes = null,
            Crs = system,
            Unit = unit ?? system.Unit,
        };
        return table.With(metadata);
    }

    // Two figures make a cell of 997.3 m one of 1,000.
    private static double Rounded(double side)
    {
        int place = (int)Math.Floor(Math.Log10(side)) - 1;
        return place < 0
            ? Math.Round(side, Math.Min(15, -place))
            : Math.Round(side / double.Exp10(place)) * double.Exp10(place);
    }

    private CellFrame Frame(double? spacing)
    {
        List<double> x = [];
        List<double> y = [];
        List<double> areas = [];
        foreach (int site in OutlineSites())
        {
            work.CheckCancelled();
            (double X, double Y) Corner(double east, double north) =>
                forward(grid.X.Coordinate(grid.X.Steps[site] + east), grid.Y.Coordinate(grid.Y.Steps[site] + north));
            (double X, double Y)[] corners =
            [
                Corner(-0.5, -0.5),
                Corner(0.5, -0.5),
                Corner(0.5, 0.5),
                Corner(-0.5, 0.5),
            ];
            x.AddRange(corners.Select(corner => corner.X));
            y.AddRange(corners.Select(corner => corner.Y));
            double rising = (corners[2].X - corners[0].X) * (corners[3].Y - corners[1].Y);
            double falling = (corners[3].X - corners[1].X) * (corners[2].Y - corners[0].Y);
            areas.Add(Math.Abs(rising - falling) / 2);
        }

        if (areas.RemoveAll(area => !(area > 0)) > areas.Count / 10)
        {
            throw Errors.BadData(
                "OutsideCrs",
                $"Much of {raster.Name} lies off the map of {system.Title}. Check the table's Crs, import a part of it "
                    + "with -Within, or choose a system that covers it."
            );
        }

        areas.Sort();
        double side = spacing ?? Rounded(Math.Sqrt(areas[areas.Count / 2]));
        double[] across = system.IsGeographic ? Longitudes.Near([.. x], Longitudes.Centre([.. x])) : [.. x];
        return CellFrame.Covering(Extent.Of(across, [.. y]), side);
    }

    // The ends of each row and column bound the raster. Others are spread through it, for a pole or a seam inside.
    private IEnumerable<int> OutlineSites()
    {
        static IEnumerable<int> Ends(GridAxis lines, GridAxis along)
        {
            Dictionary<int, (int First, int Last)> ends = [];
            for (int site = 0; site < lines.Steps.Length; site++)
            {
                (int first, int last) = ends.GetValueOrDefault(lines.Steps[site], (site, site));
                ends[lines.Steps[site]] = (
                    along.Steps[site] < along.Steps[first] ? site : first,
                    along.Steps[site] > along.Steps[last] ? site : last
                );
            }

            return ends.Values.SelectMany(end => new[] { end.First, end.Last });
        }

        int count = Math.Min(OutlineCells, grid.SiteCount);
        IEnumerable<int> spread = Enumerable.Range(0, count).Select(i => (int)((long)i * grid.SiteCount / count));
        return spread.Union(Ends(grid.X, grid.Y)).Union(Ends(grid.Y, grid.X));
    }

    private (double[] X, double[] Y) OldPlaces(double[] across, double[] up)
    {
        double[] x = new double[across.Length * up.Length];
        double[] y = new double[x.Length];
        work.For("Resampling", up.Length, row =>
        {
            for (int column = 0; column < across.Length; column++)
            {
                int cell = (row * across.Length) + column;
                (x[cell], y[cell]) = backward(across[column], up[row]);
            }
        });
        return (raster.IsGeographic ? Longitudes.Near(x, grid.X.Coordinate((grid.X.Length - 1) / 2.0)) : x, y);
    }

    // A neighbour with no value gives up its weight. A cell whose own value is missing stays so.
    private SpatialData Interpolated(SpatialData nearest, double[] x, double[] y)
    {
        var index = GridIndex.OfDistinctSites(raster);
        double Between(double[] values, int cell)
        {
            double across = (x[cell] - grid.X.Origin) / grid.X.Spacing;
            double up = (y[cell] - grid.Y.Origin) / grid.Y.Spacing;
            double sum = 0;
            double total = 0;
            for (int corner = 0; corner < 4; corner++)
            {
                int column = (int)Math.Floor(across) + (corner % 2);
                int row = (int)Math.Floor(up) + (corner / 2);
                if (index.Find(column, row) is >= 0 and int site && !double.IsNaN(values[site]))
                {
                    double weight = (1 - Math.Abs(across - column)) * (1 - Math.Abs(up - row));
                    sum += weight * values[site];
                    total += weight;
                }
            }

            return sum / total;
        }

        Column Smoothed(Column column)
        {
            work.CheckCancelled();
            double[] old = raster.Column(column.Name).Numbers;
            return column with
            {
                Numbers = [.. column.Numbers.Select((own, cell) => double.IsNaN(own) ? own : Between(old, cell))],
            };
        }

        string[] roles = raster.Roles.Names();
        return nearest.WithColumns(
            nearest
                .Columns.Where(column => column.Kind == ColumnKind.Number && !roles.Contains(column.Name))
                .Select(Smoothed)
        );
    }
}
