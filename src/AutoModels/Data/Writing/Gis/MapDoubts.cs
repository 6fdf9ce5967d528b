namespace AutoModels.Data.Writing.Gis;

internal static class MapDoubts
{
    /// <summary>A warning if a GIS will not know where to put the map.</summary>
    public static string[] Of(SpatialData table, string path) =>
        table.WorkingCrs is not null
            ? []
            :
            [
                $"{Path.GetFileName(path)} has no coordinate system, because that of {table.Name} is not known. "
                    + "For a GIS to place it, state one with -Crs in the cmdlet that reads the data, such as "
                    + "Import-SpatialData.",
            ];
}
