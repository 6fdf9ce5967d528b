using System.Text.RegularExpressions;
using AutoModels.Data;
using AutoModels.Data.Projections;
using AutoModels.Data.Reading;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Search;
using AutoModels.Data.Tables;

namespace AutoModels.Density.Reading.Traps;

/// <summary>Where traps are: their coordinates' columns, their projection, and the captures made at them.</summary>
internal static partial class TrapPlaces
{
    // secr's own tolerance, and about as much in degrees.
    private const double SamePlace = 0.01,
        SamePlaceInDegrees = 1e-7;

    private static readonly (string Across, string Up)[] Axes =
    [
        ("x", "y"),
        ("e", "n"),
        ("east", "north"),
        ("easting", "northing"),
        ("lon", "lat"),
        ("long", "lat"),
        ("longitude", "latitude"),
    ];

    /// <summary>The only two names that differ in just their axis, as camtrapR's utm_x and utm_y do; or null.</summary>
    public static (string X, string Y)? Pair(IReadOnlyList<string> names)
    {
        string Masked(string name, string axis) =>
            Word()
                .Replace(name, word => word.Value.Equals(axis, StringComparison.OrdinalIgnoreCase) ? "\0" : word.Value);
        (string, string)[] pairs =
        [
            .. from axis in Axes
            from x in names
            let masked = Masked(x, axis.Across)
            where masked != x
            from y in names
            where Masked(y, axis.Up) == masked
            select (x, y),
        ];
        return pairs is [var only] ? only : null;
    }

    /// <summary>The options, naming such a pair if neither they nor the usual names locate the traps.</summary>
    public static ReadOptions WithCoordinates(ReadOptions options, string[] names) =>
        (options.X ?? options.Y) is null && !ColumnRoles.NamesCoordinates(names) && Pair(names) is var (x, y)
            ? options with
            {
                X = CellText.Clean(x),
                Y = CellText.Clean(y),
            }
            : options;

    /// <summary>A table that came ready made, with the coordinates and the system that the user gave.</summary>
    public static SpatialData Located(SpatialData table, ReadOptions options, Work work)
    {
        ReadOptions named = new() { X = options.X, Y = options.Y };
        named = table.XColumn is null ? WithCoordinates(named, table.ColumnNames) : named;
        table = (named.X ?? named.Y) is null ? table : TableReader.Reread(table, named, work);
        return Placed(table, options);
    }

    /// <summary>
    /// The table in the system that the user gave. For traps in degrees, a plane is where they are to go.
    /// </summary>
    public static SpatialData Placed(SpatialData table, ReadOptions options) =>
        table.IsGeographic && options.Crs?.IsGeographic != true ? table : table.Placed(options.Crs, options.Unit);

    /// <summary>
    /// The table on a plane: in the system of the study's first traps, or of -Crs, or in its UTM zone.
    /// </summary>
    public static SpatialData Planar(SpatialData table, SpatialData? first, CoordinateSystem? asked, Work work) =>
        first?.Metadata.Crs is not null && (table.IsGeographic || table.Metadata.Crs is not null)
            ? table.InSystemOf(first, work)
        : !table.IsGeographic ? table
        : asked is { IsGeographic: false } ? Reprojection.To(table, asked, work)
        : Reprojection.ToUtm(table, work);

    /// <summary>The traps' coordinates, or an error if any lacks them.</summary>
    public static (double[] X, double[] Y) Require(SpatialData table) =>
        table.XColumn is not null
            ? Locations.Coordinates(table)
            : throw Errors.BadData(
                "NoCoordinates",
                $"No coordinates for the traps were found in {table.Name}, among {Phrase.Quoted(table.ColumnNames)}. "
                    + "Name them with -X and -Y."
            );

    /// <summary>Finds the rows of a table that lie at a point.</summary>
    public static Func<double, double, IEnumerable<int>> RowsAt(SpatialData table, Work work)
    {
        (double[] x, double[] y) = Require(table);
        var tree = new LocationTree(new(x, y), work);
        return (across, up) =>
        {
            List<int> rows = [];
            if (double.IsFinite(across + up))
            {
                tree.Within(new([across], [up]), 0, table.IsGeographic ? SamePlaceInDegrees : SamePlace, rows);
            }

            return rows;
        };
    }

    // utm_x, UTMx, Xcoord and xCoord all have the word x.
    [GeneratedRegex("(?i:utm|gps|coord)|[A-Z]?(?:(?!coord|utm)[a-z])+|(?:(?!COORD|UTM|[A-Z][a-z])[A-Z])+|[A-Z]")]
    private static partial Regex Word();
}
