using AutoModels.Data.Grids;

namespace AutoModels.Data.Projections;

/// <summary>Converts a table that a user hands over: points and polygons move, and a raster gets new cells.</summary>
internal static class CrsConversion
{
    /// <param name="method">Null to decide by the table, and to say what was done.</param>
    public static SpatialData Run(
        SpatialData table,
        CoordinateSystem system,
        LengthUnit? unit,
        Resampling? method,
        double? spacing,
        Work work
    )
    {
        if (system.IsGeographic && unit is not null)
        {
            throw Errors.Conflict($"-Unit is for plane coordinates, and {system.Title} is in degrees. Leave it out.");
        }

        table = table.WithWarnings([]);

        // A change of unit leaves a grid a grid.
        bool staysInLine = Reprojection.SystemOf(table).In(system.Unit).Matches(system);
        bool isRaster = spacing is not null || method is not null || (!staysInLine && GridCells.AreRaster(table));
        if (!isRaster || method == Resampling.None)
        {
            return Reprojection.To(table, system, work, unit);
        }

        SpatialData grid = new GridResampling(table, system, unit, work).Run(method ?? Resampling.Nearest, spacing);
        string account =
            $"The {Phrase.Count(table.SiteCount, "cell")} of {table.Name} were resampled to "
            + $"{Phrase.Whole(grid.SiteCount)} in "
            + $"{system.Title}, "
            + (
                method == Resampling.Bilinear
                    ? "by bilinear interpolation."
                    : "each with the values of the nearest old cell."
            );
        work.Note(account);
        return method is null
            ? grid.WithWarnings([
                $"{account} Choose with -Resample: Nearest, Bilinear, or None to move the sites as they are.",
            ])
            : grid;
    }
}
