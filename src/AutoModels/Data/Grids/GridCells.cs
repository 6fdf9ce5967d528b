namespace AutoModels.Data.Grids;

/// <summary>Treats each site of a lattice as the centre of a whole cell.</summary>
internal static class GridCells
{
    /// <summary>
    /// Whether to take the sites for cells when the user has not said. Any two points lie on some lattice, repeated
    /// visits are no raster, and named sites, such as traps, are points even if they stand in rows.
    /// </summary>
    public static bool AreRaster(SpatialData table) =>
        table is { HasShapes: false, IdColumn: null, Grid: { X.Length: > 1, Y.Length: > 1, SiteCount: > 3 } grid }
        && new GridIndex(grid).FirstRepeat is null;

    /// <summary>
    /// For each point, the row of the raster whose cell holds it, or -1. A point on a border goes to the higher cell.
    /// </summary>
    public static int[] RowsHolding(SpatialData raster, double[] x, double[] y, Work? work = null)
    {
        if (Tiling.Of(raster, work ?? new()) is { } tiling && (raster.Grid is null || tiling.IsHexagonal))
        {
            return tiling.RowsHolding(x, y, work);
        }

        Grid grid = raster.RequireGrid(
            "Only a table of cells can say which cell holds a point. Scattered samples can be kriged with "
                + "Invoke-Kriging."
        );
        var index = GridIndex.OfDistinctSites(raster);
        int[] rows = new int[x.Length];
        for (int point = 0; point < rows.Length; point++)
        {
            rows[point] = index.Find(Step(grid.X, x[point]), Step(grid.Y, y[point]));
        }

        return rows;
    }

    // The allowance keeps a border such as 0.3 in the higher cell, however its arithmetic rounds.
    private static int Step(GridAxis axis, double coordinate)
    {
        double allowance = 1e-9 + (1e-14 * Math.Abs(coordinate) / axis.Spacing);
        double step = Math.Floor(((coordinate - axis.Origin) / axis.Spacing) + 0.5 + allowance);
        return step >= 0 && step < axis.Length ? (int)step : -1;
    }
}
