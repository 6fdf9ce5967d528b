using AutoModels.Data.Columns;
using AutoModels.Data.Projections;
using AutoModels.Data.Shapes;

namespace AutoModels.Data.Tables;

/// <summary>Says where a table's sites are: their coordinates, and what those mean.</summary>
internal static class Placement
{
    /// <summary>
    /// The same numbers, now known to be in a system and a unit. Whichever is null is left as it was.
    /// </summary>
    public static SpatialData Placed(this SpatialData table, CoordinateSystem? crs, LengthUnit? unit)
    {
        // A local plane says only what the unit is.
        if (crs is { IsLocal: true })
        {
            return table.Placed(null, unit ?? (table.IsGeographic ? null : crs.Unit));
        }

        if (crs is null && unit is null)
        {
            return table;
        }

        if (table.XColumn is null)
        {
            throw Errors.BadArgument(
                "NoCoordinates",
                $"{(crs is null ? "-Unit" : "-Crs")} needs coordinates, and none were found in {table.Name}. "
                    + "Name them with -X and -Y."
            );
        }

        bool isGeographic = crs?.IsGeographic ?? table.IsGeographic;
        if (isGeographic && unit is not null)
        {
            throw Errors.Conflict(
                $"-Unit is for plane coordinates, and those of {table.Name} are degrees. Leave it out."
            );
        }

        TableMetadata metadata = table.Metadata with
        {
            Roles = table.Roles with { IsGeographic = isGeographic },
            Crs = crs ?? table.Metadata.Crs,
            Unit = unit ?? crs!.Unit,
        };
        SpatialData placed = table.With(metadata, seed: table.Seed);
        ColumnRoles.CheckDegrees(placed);
        return placed;
    }

    /// <summary>A table that was made from another's coordinates, with that one's system and unit.</summary>
    public static SpatialData PlacedLike(this SpatialData made, SpatialData source) =>
        made.With(made.Metadata with { Crs = source.Metadata.Crs, Unit = source.Metadata.Unit }, seed: made.Seed);

    /// <summary>The same rows at other coordinates, whose columns are renamed between degrees and a plane.</summary>
    public static SpatialData At(this SpatialData table, double[] x, double[] y, bool isGeographic)
    {
        ColumnRoles roles = table.Roles;
        if (isGeographic != table.IsGeographic)
        {
            ColumnRoles named = NewCoordinates(table.ColumnNames.Except([roles.X!, roles.Y!]), isGeographic);
            roles = named with { Id = roles.Id };
        }

        Column Moved(Column column) =>
            column.Name == table.XColumn ? Column.OfNumbers(roles.X!, x)
            : column.Name == table.YColumn ? Column.OfNumbers(roles.Y!, y)
            : column;
        return table.With(table.Metadata with { Roles = roles }, [.. table.Columns.Select(Moved)]);
    }

    /// <summary>Names for new coordinates: x and y, or lon and lat, unless other columns have them.</summary>
    public static ColumnRoles NewCoordinates(IEnumerable<string> others, bool isGeographic)
    {
        var taken = new HashSet<string>(others, StringComparer.OrdinalIgnoreCase);
        string[] usual = isGeographic ? ["lon", "lat"] : ["x", "y"];
        bool areTaken = taken.Overlaps(usual);
        taken.UnionWith(areTaken ? usual : []);
        return new(Column.FreeName(usual[0], taken), Column.FreeName(usual[1], taken), null, isGeographic)
        {
            AreChosen = areTaken,
        };
    }

    /// <summary>The extent of the sites and their shapes.</summary>
    public static Extent Bounds(this SpatialData table)
    {
        (double[] x, double[] y) = Reprojection.Coordinates(table);
        return (table.Metadata.Shapes ?? [])
            .OfType<Shape>()
            .Aggregate(Extent.Of(x, y), (all, shape) => all.With(shape.Bounds));
    }

    /// <summary>Sites on both sides of the seam, with longitudes that run on across it, as a trend needs.</summary>
    public static SpatialData WithUnbrokenLongitudes(this SpatialData table) =>
        table.IsGeographic ? table.WithLongitudesNear(Longitudes.Centre(table.Numbers(table.XColumn!))) : table;

    public static SpatialData WithLongitudesNear(this SpatialData table, double centre)
    {
        (double[] given, double[] y) = Reprojection.Coordinates(table);
        double[] x = Longitudes.Near(given, centre);
        if (ReferenceEquals(x, given))
        {
            return table;
        }

        Shape? Turned(Shape? shape, int row) =>
            shape is null ? null : shape with { X = Array.ConvertAll(shape.X, along => along + (x[row] - given[row])) };
        SpatialData turned = table.At(x, y, isGeographic: true);
        return turned.With(turned.Metadata with { Shapes = table.Metadata.Shapes?.Select(Turned).ToArray() });
    }
}
