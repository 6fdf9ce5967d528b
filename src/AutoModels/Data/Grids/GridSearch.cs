using AutoModels.Data.Search;

namespace AutoModels.Data.Grids;

/// <summary>The lattice that a table's sites lie on, or the reason why there is none.</summary>
internal sealed record GridSearch(Grid? Grid, Func<AutoModelsException>? Refusal)
{
    // Cells for each site, past which a lattice is only the last decimal place of the coordinates.
    private const double AlmostEmpty = 1000;

    public static GridSearch Run(SpatialData data)
    {
        double[] x,
            y;
        try
        {
            (x, y) = Locations.Coordinates(data);
        }
        catch (AutoModelsException error)
        {
            return new(null, () => new(error.Id, error.Kind, error.Message));
        }

        if (x.Length == 0)
        {
            return new(null, () => Errors.BadData("NoRows", $"There are no rows in {data.Name}."));
        }

        (AxisLines across, AxisLines up) = (AxisLines.Of(x), AxisLines.Of(y));
        if (
            across.Bunched() is var bunchedAcross
            && up.Bunched() is var bunchedUp
            && (bunchedAcross ?? bunchedUp) is not null
        )
        {
            (across, up) = WithoutScatter(across, up, bunchedAcross ?? across, bunchedUp ?? up);
        }

        (GridAxis xAxis, GridAxis yAxis) = (AxisSearch.Fit(across, up.UsualGap), AxisSearch.Fit(up, across.UsualGap));
        int stray = FirstOffLattice(xAxis, yAxis);
        if (stray >= 0)
        {
            return new(null, () => OffLattice(data, stray, xAxis, yAxis));
        }

        var grid = new Grid(xAxis, yAxis, data.IsGeographic);
        return 5.0 * x.Length < (double)xAxis.Length * yAxis.Length && FewSitesTouch(grid, across, up)
            ? new(null, () =>
                Errors.BadData(
                    "OffLattice",
                    $"The sites of {data.Name}, starting with {data.SiteName(0)} on {data.Where(0)}, "
                        + "are scattered and form no lattice."
                )
            )
            : new(grid, null);
    }

    // Bunches are scatter about a line only if joining them puts no two locations in one cell. Otherwise they are
    // separate plots.
    private static (AxisLines Across, AxisLines Up) WithoutScatter(
        AxisLines across,
        AxisLines up,
        AxisLines bunchedAcross,
        AxisLines bunchedUp
    )
    {
        static int Cells(AxisLines x, AxisLines y) =>
            Enumerable.Range(0, x.SiteCount).Select(site => (x.LineOf(site), y.LineOf(site))).Distinct().Count();
        int locations = Cells(across, up);
        (AxisLines X, AxisLines Y)[] choices = [(bunchedAcross, bunchedUp), (bunchedAcross, up), (across, bunchedUp)];
        return choices.FirstOrDefault(
            choice =>
                choice.X.ScatterIsSmallBeside(choice.Y)
                && choice.Y.ScatterIsSmallBeside(choice.X)
                && Cells(choice.X, choice.Y) == locations,
            (X: across, Y: up)
        );
    }

    private static AutoModelsException OffLattice(SpatialData data, int stray, GridAxis x, GridAxis y)
    {
        int strays = x.Steps.Where((step, site) => step == AxisSearch.Off || y.Steps[site] == AxisSearch.Off).Count();
        bool isNoGrid = 2 * strays > data.SiteCount || (double)x.Length * y.Length > AlmostEmpty * data.SiteCount;
        string fault =
            $"The site at {data.SiteName(stray)}, on {data.Where(stray)}, is off the lattice of "
            + $"{Phrase.Number(x.Spacing)} by {Phrase.Number(y.Spacing)} cells that fits the sites best.";
        return Errors.BadData(
            "OffLattice",
            isNoGrid
                ? $"The sites of {data.Name} form no lattice in '{data.XColumn}' and '{data.YColumn}'. {fault} "
                    + "If other columns hold a grid, name them with -X and -Y in Import-SpatialData."
                : $"{fault} Correct it if it is a slip."
        );
    }

    private static int FirstOffLattice(GridAxis x, GridAxis y)
    {
        int inX = Array.IndexOf(x.Steps, AxisSearch.Off),
            inY = Array.IndexOf(y.Steps, AxisSearch.Off);
        return inX < 0 || inY < 0 ? Math.Max(inX, inY) : Math.Min(inX, inY);
    }

    // Points recorded to the metre all lie on a one-metre lattice, but it says nothing about their neighbours.
    private static bool FewSitesTouch(Grid grid, AxisLines across, AxisLines up)
    {
        var index = new GridIndex(grid);
        (int X, int Y)[] ahead = [(1, 0), (0, 1), (1, 1), (1, -1)];
        int touching = Enumerable
            .Range(0, grid.SiteCount)
            .Count(site =>
                ahead.Any(step => index.Find(grid.X.Steps[site] + step.X, grid.Y.Steps[site] + step.Y) >= 0)
            );
        bool fewShareLines = 2 * Math.Min(across.Count, up.Count) > grid.SiteCount;
        return touching * (fewShareLines ? 10L : 50L) < grid.SiteCount;
    }
}
