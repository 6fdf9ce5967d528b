using AutoModels.Data.Projections;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Reading.Gis;

/// <summary>Applies what the user said about where a table lies, once its file has had its say.</summary>
internal static class StatedPlace
{
    /// <summary>
    /// A table of text with the system of the .prj beside it, unless that belongs to a map of the same name.
    /// </summary>
    public static SpatialData WithPrj(SpatialData table, string path)
    {
        bool HasNamesake(string extension) => File.Exists(Path.ChangeExtension(path, extension));
        if (
            table.XColumn is null
            || table.Metadata.Crs is not null
            || PrjFile.Find(path) is null
            || Array.Exists([".shp", ".asc", ".tif"], HasNamesake)
        )
        {
            return table;
        }

        List<string> warnings = [.. table.Warnings];
        CoordinateSystem? crs = PrjFile.Beside(path, warnings);
        bool fits = crs?.IsGeographic == true ? CouldBeDegrees(table) : !table.IsGeographic;
        return table.WithWarnings(warnings).Placed(fits ? crs : null, null);
    }

    /// <summary>-Crs and -Unit state what a file lacks, and may not contradict it. -Within then cuts it.</summary>
    public static SpatialData Apply(SpatialData table, ReadOptions options, Work work)
    {
        if (table.Metadata.Crs is { } own)
        {
            bool isComplete = own is { IsUnderstood: true, Datum.Shift: not null };
            string? contradicted =
                isComplete && options.Crs?.Matches(own) == false ? "-Crs"
                : options.Unit is not null && table.Metadata.Unit is { } unit && unit != options.Unit ? "-Unit"
                : null;
            if (contradicted is not null)
            {
                throw Errors.Conflict(
                    $"{table.Name} says that it is in {own.Title} ({table.Unit}), "
                        + $"which {contradicted} contradicts. To convert it, use "
                        + "Convert-SpatialCrs. If the file is wrong, "
                        + "import it as it is and pipe it to ConvertTo-SpatialData "
                        + $"{contradicted}."
                );
            }
        }

        table = Restate(table, options);
        return options.Within is null ? table : Within(table, options.Within, work);
    }

    /// <summary>The table with the user's system and unit in place of any that it had.</summary>
    public static SpatialData Restate(SpatialData table, ReadOptions options)
    {
        if (options.Geographic is bool isGeographic && table.XColumn is not null && isGeographic != table.IsGeographic)
        {
            table = table.WithRoles(table.Roles with { IsGeographic = isGeographic });
            ColumnRoles.CheckDegrees(table);
        }

        if (table.IsGeographic && options.Crs is { IsGeographic: false } plane && table.Metadata.Crs is null)
        {
            throw Errors.Conflict(
                $"-Crs states what the coordinates are, but '{table.XColumn}' and '{table.YColumn}' of "
                    + $"{table.Name} are degrees, and "
                    + $"{plane.Title} is a projection. To convert them, use Convert-SpatialCrs. "
                    + "If they are not degrees, add -Planar."
            );
        }

        return table.Placed(options.Crs, options.Unit);
    }

    public static AutoModelsException NothingWithin(SpatialData table, SpatialData polygons) =>
        Errors.BadData(
            "NothingWithin",
            $"No site of {table.Name}, which lies from {table.Bounds()}, is within {polygons.Name}, which lies from "
                + $"{polygons.Bounds()}. Check the coordinate system of each, "
                + "and state it with -Crs where a file has none."
        );

    private static SpatialData Within(SpatialData table, SpatialData polygons, Work work)
    {
        (double[] x, double[] y) = Reprojection.Coordinates(table);
        int[] holders = Region.Of(polygons.InSystemOf(table, work), work).RowsHolding(x, y, work);
        int[] inside = [.. Enumerable.Range(0, table.SiteCount).Where(row => holders[row] >= 0)];
        work.Note(
            $"{Phrase.Whole(inside.Length)} of the {Phrase.Count(table.SiteCount, "site")} lie within {polygons.Name}."
        );
        int unplaced = x.Where((across, row) => double.IsNaN(across + y[row])).Count();
        string[] doubts =
            unplaced == 0
                ? []
                : [$"-Within left out {Phrase.Count(unplaced, "row")} of {table.Name} with no coordinates."];
        return inside.Length > 0
            ? table.Take(inside).WithWarnings([.. table.Warnings, .. doubts])
            : throw NothingWithin(table, polygons);
    }

    private static bool CouldBeDegrees(SpatialData table) =>
        table.Bounds() is { West: >= -360, East: <= 360, South: >= -90, North: <= 90 };
}
