namespace AutoModels.Data.Tables;

/// <summary>Puts a second table, such as a mask or sites to predict at, in the coordinates of the first.</summary>
internal static class CommonCoordinates
{
    /// <summary>
    /// The sites, located by the columns that locate the samples if they have them, unless the user chose others.
    /// </summary>
    public static SpatialData LocatedLike(this SpatialData sites, SpatialData samples)
    {
        if (samples.XColumn is null)
        {
            return sites;
        }

        if (
            sites.FindColumn(samples.XColumn) is { } x
            && sites.FindColumn(samples.YColumn!) is { } y
            && (!sites.Roles.AreChosen || (x.Name, y.Name) == (sites.XColumn, sites.YColumn))
        )
        {
            ColumnRoles roles = sites.Roles with { X = x.Name, Y = y.Name, IsGeographic = samples.IsGeographic };
            return roles == sites.Roles ? sites : sites.WithRoles(roles);
        }

        static string Kind(SpatialData table) =>
            $"{table.Name} has {(table.IsGeographic ? "longitude and latitude" : "plane coordinates")} "
            + $"({table.XColumn}, {table.YColumn})";
        return sites.XColumn is null || sites.IsGeographic == samples.IsGeographic
            ? sites
            : throw Errors.BadData(
                "CoordinateMismatch",
                $"{Kind(samples)}, but {Kind(sites)}. Give both in the same coordinates."
            );
    }
}
