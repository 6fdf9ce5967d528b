using AutoModels.Data.Columns;
using AutoModels.Data.Grids;
using AutoModels.Data.Projections;
using AutoModels.Data.Search;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Occurrences;

/// <summary>
/// Turns records into presences and absences on a grid. Records of other species show that someone looked, so a cell
/// with only those is an absence, and a cell with none is unsurveyed.
/// </summary>
internal sealed class PresenceGrid
{
    // A spacing of this many degrees was surely meant as metres or kilometres.
    private const int WidestDegrees = 20;
    private readonly OccurrenceRecords records;
    private readonly SpatialData sites;
    private readonly Column? visits;

    // The records in each row of the result, which is a cell or one visit to it.
    private readonly List<int[]> lists = [];

    /// <param name="grid">A lattice or polygons, or null for square cells that cover the records.</param>
    public PresenceGrid(OccurrenceRecords records, SpatialData? grid, double? spacing, Work work)
    {
        this.records = records;
        RequireRecords("Check its coordinates.");
        SpatialData points = records.Table.Take(records.Rows);
        grid ??= Covering(points.WithUnbrokenLongitudes(), spacing!.Value);
        work.CheckCancelled();
        int[] cellOf = new int[records.Table.SiteCount];
        foreach ((int row, int cell) in records.Rows.Zip(CellsHolding(points, grid, spacing, work)))
        {
            cellOf[row] = cell;
        }

        work.CheckCancelled();
        records.Drop($"outside the cells of {grid.Name}", row => cellOf[row] < 0);
        RequireRecords("Check that both have the right coordinate system.");
        Column? visitOf = records.VisitsOf([.. Enumerable.Range(0, cellOf.Length)], "visit");
        work.CheckCancelled();
        ILookup<int, int> byCell = records.Rows.ToLookup(row => cellOf[row]);
        List<int> cells = [];
        for (int cell = 0; cell < grid.SiteCount; cell++)
        {
            work.CheckCancelled();
            lists.AddRange(
                visitOf is null || !byCell.Contains(cell)
                    ?
                    [
                        [.. byCell[cell]],
                    ]
                    : ByVisit(byCell[cell], visitOf)
            );
            cells.AddRange(Enumerable.Repeat(cell, lists.Count - cells.Count));
        }

        SpatialData rows = visitOf is null ? grid : grid.Take([.. cells]);
        sites = rows.WithLabel(records.Table.Label);
        visits = visitOf?.Take([.. lists.Select(list => list.Length == 0 ? -1 : list[0])]);
    }

    /// <param name="species">Null if the records are all of one.</param>
    public SpatialData Of(string? species, bool unrecordedAsAbsent, Work work)
    {
        HashSet<string> names = records.NamesOf(species);
        double[] Each(Func<int[], double> value)
        {
            work.CheckCancelled();
            return [.. lists.Select(value)];
        }

        bool IsPresence(int row) => records.IsSighting(row) && names.Contains(records.SpeciesOf(row));

        // That another species was not found says nothing of this one.
        bool ShowsEffort(int row) => records.IsSighting(row) || names.Contains(records.SpeciesOf(row));
        double[] observed = Each(list =>
            Array.Exists(list, IsPresence) ? 1
            : unrecordedAsAbsent || Array.Exists(list, ShowsEffort) ? 0
            : double.NaN
        );
        double ListLength(int[] list) =>
            list.Length == 0
                ? double.NaN
                : list.Where(records.IsSighting)
                    .Select(records.SpeciesOf)
                    .Distinct(StringComparer.OrdinalIgnoreCase)
                    .Count();
        List<Column> results =
        [
            Column.OfNumbers("obs", observed),
            Column.OfNumbers("records", Each(list => list.Length)),
        ];
        results.AddRange(visits is null ? [] : [visits, Column.OfNumbers("listlength", Each(ListLength))]);
        int present = observed.AsSpan().Count(1);
        int absent = observed.AsSpan().Count(0);
        work.Note(
            $"{Phrase.Count(records.Rows.Length, "record")} gave {Phrase.Count(present, "presence")} and "
                + $"{Phrase.Count(absent, "absence")}, and {Phrase.Whole(observed.Length - present - absent)} "
                + "rows are unsurveyed."
        );
        string? gap =
            present == 0
                ? $"No usable record of {species ?? "the species"} lies on the grid, so there are no presences."
            : absent == 0
                ? "There are no absences, since no cell has records of other species only. Add such records, use "
                    + "-UnrecordedAsAbsent if every cell was searched, or fit the records with Invoke-PointProcessFit."
            : null;
        return sites.WithResults(results, new[] { records.Losses, gap }.OfType<string>());
    }

    private static IEnumerable<int[]> ByVisit(IEnumerable<int> rows, Column visitOf)
    {
        Dictionary<int, int[]> byFirstRow = rows.GroupBy(visitOf.Label)
            .ToDictionary(visit => visit.First(), visit => visit.ToArray());
        return visitOf.Sorted(byFirstRow.Keys).Select(first => byFirstRow[first]);
    }

    private static SpatialData Covering(SpatialData points, double spacing)
    {
        if (points.IsGeographic && spacing > WidestDegrees)
        {
            throw Errors.BadArgument(
                "SpacingInDegrees",
                $"The records are in degrees, and so is -Spacing {Phrase.Exact(spacing)}. "
                    + "For cells in metres, pipe them "
                    + "through Convert-SpatialCrs -To EqualArea first."
            );
        }

        var frame = CellFrame.Covering(points.Bounds(), spacing);
        double[] across = frame.CentresAcross();
        double[] up = frame.CentresUp();
        double[] x = [.. up.SelectMany(_ => across)];
        double[] y = [.. up.SelectMany(northing => Enumerable.Repeat(northing, across.Length))];
        return BlankGrid.Cells($"a grid over {points.Name}", x, y, points);
    }

    private static int[] CellsHolding(SpatialData points, SpatialData grid, double? spacing, Work work)
    {
        if (
            points.IsGeographic
            && !grid.IsGeographic
            && grid.WorkingCrs is null
            && points.Bounds().GapTo(grid.Bounds()) > 0
        )
        {
            throw Reprojection.NoCrs(grid);
        }

        (double[] x, double[] y) = Places(points, grid, work);
        if (grid.HasShapes)
        {
            return Region.Of(grid, work).RowsHolding(x, y, work);
        }

        if (spacing is not double side)
        {
            return GridCells.RowsHolding(grid, x, y, work);
        }

        // A grid of one cell or one row could not be recognised from its centres.
        var frame = CellFrame.Covering(Extent.Of(x, y), side);
        return [.. x.Zip(y, frame.CellHolding)];
    }

    // A record from the far side of the world may have no place on the grid's map, and is merely outside.
    private static (double[] X, double[] Y) Places(SpatialData points, SpatialData grid, Work work)
    {
        if (!CommonCoordinates.NeedsConverting(points, grid))
        {
            return Locations.Coordinates(points.InSystemOf(grid, work));
        }

        PointMove move = Transformation.Between(points.WorkingCrs!, grid.WorkingCrs!);
        (double[] x, double[] y) = Locations.Coordinates(points);
        var moved = new (double X, double Y)[x.Length];
        work.For("Converting coordinates", x.Length, row => moved[row] = move(x[row], y[row]));
        double[] across = Array.ConvertAll(moved, point => point.X);
        return (
            grid.IsGeographic ? Longitudes.Near(across, grid.Bounds().MiddleX) : across,
            Array.ConvertAll(moved, point => point.Y)
        );
    }

    private void RequireRecords(string advice)
    {
        if (records.Rows.Length == 0)
        {
            throw Errors.BadData("NoRows", $"No record is left. {records.Losses} {advice}");
        }
    }
}
