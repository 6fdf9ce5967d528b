using AutoModels.Data.Projections.Systems;
using AutoModels.Data.Search;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Projections;

/// <summary>
/// Gives a table's sites, and their shapes, the coordinates of another system. The rows stay as they are.
/// </summary>
internal static class Reprojection
{
    private const int BlockRows = 4096;

    /// <summary>The sites in the UTM zone of their middle.</summary>
    public static SpatialData ToUtm(SpatialData table, Work work) => To(table, UtmFor(table), work);

    public static CoordinateSystem UtmFor(SpatialData table)
    {
        (double longitude, double latitude) = Middle(table);
        int zone = Math.Min(60, (int)((longitude + 180) / 6) + 1);
        return CoordinateSystem.Parse($"EPSG:{(latitude < 0 ? 32700 : 32600) + zone}");
    }

    /// <summary>Lambert's azimuthal projection, centred on the sites.</summary>
    public static CoordinateSystem EqualAreaFor(SpatialData table)
    {
        (double longitude, double latitude) = Middle(table);
        var projection = new Projection(
            ProjectionMethod.LambertAzimuthal,
            Math.Round(latitude, 2),
            Math.Round(longitude, 2)
        );
        string name = $"Equal area about {Phrase.Exact(projection.Longitude)}, {Phrase.Exact(projection.Latitude)}";
        return new(name, IsGeographic: false)
        {
            Datum = CoordinateSystem.Wgs84.Datum,
            Projection = projection,
            Unit = LengthUnit.Metre,
        };
    }

    /// <param name="unit">Null for the system's own.</param>
    public static SpatialData To(SpatialData table, CoordinateSystem system, Work work, LengthUnit? unit = null)
    {
        PointMove move = Transformation.Between(SystemOf(table), system.In(unit));
        work.Note($"{table.Name} is converted from {SystemOf(table).Title} to {system.Title}.");
        SpatialData moved = Moved(table, move, system.IsGeographic, work);
        return moved.With(moved.Metadata with { Crs = system, Unit = unit ?? system.Unit });
    }

    /// <summary>The system to convert from, or an error that says how to state it.</summary>
    public static CoordinateSystem SystemOf(SpatialData table) => table.WorkingCrs ?? throw NoCrs(table);

    public static AutoModelsException NoCrs(SpatialData table) =>
        Errors.BadData(
            "NoCrs",
            $"The coordinate system of {table.Name} is not known. State it with -Crs, in Import-SpatialData or "
                + "ConvertTo-SpatialData."
        );

    /// <summary>
    /// The table with every site and every point of its shapes moved, or an error if one has no place.
    /// </summary>
    public static SpatialData Moved(SpatialData table, PointMove move, bool isGeographic, Work work)
    {
        (double[] oldX, double[] oldY) = Coordinates(table);
        double[] x = new double[oldX.Length];
        double[] y = new double[oldX.Length];
        Shape?[]? shapes = table.Metadata.Shapes?.ToArray();
        work.For("Converting coordinates", (x.Length + BlockRows - 1) / BlockRows, block =>
        {
            for (int row = block * BlockRows; row < Math.Min(x.Length, (block + 1) * BlockRows); row++)
            {
                (x[row], y[row]) = move(oldX[row], oldY[row]);
                shapes?[row] = shapes[row]?.Moved(isGeographic ? NearMeridian(move, x[row]) : move, work);
                bool isLost = double.IsNaN(x[row]) || double.IsNaN(shapes?[row]?.Area ?? 0);
                if (isLost && !double.IsNaN(oldX[row] + oldY[row]))
                {
                    throw OffTheMap(table, row);
                }
            }
        });
        SpatialData located = table.At(x, y, isGeographic);
        return located.With(located.Metadata with { Shapes = shapes });
    }

    /// <summary>The coordinate columns, in which a row may have a gap.</summary>
    public static (double[] X, double[] Y) Coordinates(SpatialData table) =>
        table is { XColumn: { } x, YColumn: { } y }
            ? (table.Numbers(x), table.Numbers(y))
            : Locations.Coordinates(table);

    // A shape that lies across the seam must stay in one piece.
    private static PointMove NearMeridian(PointMove move, double meridian) =>
        (x, y) =>
        {
            (double longitude, double latitude) = move(x, y);
            return (Longitudes.Near(longitude, meridian), latitude);
        };

    private static (double Longitude, double Latitude) Middle(SpatialData table)
    {
        CoordinateSystem system = SystemOf(table);
        (double[] x, double[] y) = Coordinates(table);
        var extent = Extent.Of(system.IsGeographic ? Longitudes.Near(x, Longitudes.Centre(x)) : x, y);
        (double longitude, double latitude) = Transformation.ToDegrees(system)(extent.MiddleX, extent.MiddleY);
        return double.IsFinite(longitude + latitude)
            ? (Longitudes.Near(longitude, 0), latitude)
            : throw OffTheMap(table, 0);
    }

    private static AutoModelsException OffTheMap(SpatialData table, int row) =>
        Errors.BadData(
            "OutsideCrs",
            $"The site at {table.SiteName(row)}, on {table.Where(row)}, lies off the map of one of the two coordinate "
                + "systems. Check its coordinates and the table's Crs, or choose a system that covers it."
        );
}
