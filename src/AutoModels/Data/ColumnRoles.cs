namespace AutoModels.Data;

/// <summary>Which columns locate and name the sites.</summary>
internal sealed record ColumnRoles(string? X = null, string? Y = null, string? Id = null, bool IsGeographic = false)
{
    private static readonly (string[] X, string[] Y)[] CoordinateNames =
    [
        (["x"], ["y"]),
        (["east", "easting"], ["north", "northing"]),
        (["lon", "long", "longitude"], ["lat", "latitude"]),
        (["col", "column"], ["row"]),
    ];

    /// <summary>Takes the names that the user gave, and looks for the usual ones in place of the rest.</summary>
    public static ColumnRoles Find(SpatialData table, string? x, string? y, string? id)
    {
        if ((x is null) != (y is null))
        {
            throw Errors.BadArgument("IncompleteCoordinates", "Give both -X and -Y, or neither.");
        }

        string? First(string[] names) => names.Select(table.FindColumn).FirstOrDefault(column => column is not null)?.Name;
        (string? X, string? Y) pair = x is not null && y is not null
            ? (table.Column(x).Name, table.Column(y).Name)
            : CoordinateNames.Select(names => (X: First(names.X), Y: First(names.Y))).FirstOrDefault(found => found is { X: not null, Y: not null });
        return new(pair.X, pair.Y, id is null ? null : table.Column(id).Name);
    }
}
