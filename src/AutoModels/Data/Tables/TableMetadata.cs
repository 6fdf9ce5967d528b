using AutoModels.Data.Projections;
using AutoModels.Data.Shapes;

namespace AutoModels.Data.Tables;

/// <summary>
/// All that a table knows beside its columns. Every copy of a table carries it whole, and so do its rows in a pipeline
/// and its saved form. Whatever it holds for each row is cut down in <see cref="Take"/>.
/// </summary>
/// <param name="Source">The file that the table came from, or a few words for one that was made.</param>
internal sealed record TableMetadata(string Source, ColumnRoles Roles)
{
    /// <summary>Each row's line in the source file, or null when there was no file.</summary>
    public int[]? Lines { get; init; }

    /// <summary>What the table is about, among others of a batch: a species, say.</summary>
    public string? Label { get; init; }

    /// <summary>What the table holds, if it is a fit's predictions.</summary>
    public PredictionNote? Note { get; init; }

    /// <summary>The coordinate system, if a file or the user stated it.</summary>
    public CoordinateSystem? Crs { get; init; }

    /// <summary>The unit of plane coordinates, if it is known. It may differ from the system's own.</summary>
    public LengthUnit? Unit { get; init; }

    /// <summary>Each row's polygons, or null for a table of points or cells.</summary>
    public Shape?[]? Shapes { get; init; }

    /// <summary>The metadata of the given rows.</summary>
    public TableMetadata Take(int[] rows) =>
        this with
        {
            Lines = Lines is null ? null : Array.ConvertAll(rows, row => Lines[row]),
            Shapes = Shapes is null ? null : Array.ConvertAll(rows, row => Shapes[row]),
        };

    /// <summary>The metadata of other sites in the same setting, which has nothing for each row.</summary>
    public TableMetadata ForOtherSites() => this with { Lines = null, Shapes = null, Note = null };

    /// <summary>With all that another table of the same rows knows of where they are.</summary>
    public TableMetadata PlacedAs(TableMetadata other) =>
        this with
        {
            Roles = other.Roles with { Id = Roles.Id },
            Crs = other.Crs,
            Unit = other.Unit,
            Shapes = other.Shapes,
        };

    /// <summary>With nothing known of what the coordinates mean.</summary>
    public TableMetadata Unplaced() => this with { Crs = null, Unit = null, Shapes = null };

    /// <summary>With other roles. What was known of the coordinates does not pass to other columns.</summary>
    public TableMetadata WithRoles(ColumnRoles roles) =>
        (roles.X, roles.Y) != (Roles.X, Roles.Y) ? Unplaced() with { Roles = roles }
        : roles.IsGeographic != Roles.IsGeographic ? Unplaced() with { Roles = roles, Shapes = Shapes }
        : this with { Roles = roles };
}
