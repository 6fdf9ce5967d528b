using System.Globalization;
using System.Text;
using AutoModels.Data.Projections;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Reading;

/// <summary>What the user said about a table. Whatever is null is detected.</summary>
internal sealed record ReadOptions
{
    public string? X { get; init; }

    public string? Y { get; init; }

    public string? Id { get; init; }

    /// <summary>Whether the coordinates are longitude and latitude.</summary>
    public bool? Geographic { get; init; }

    /// <summary>A space stands for any run of spaces and tabs.</summary>
    public char? Delimiter { get; init; }

    public Encoding? Encoding { get; init; }

    /// <summary>Settles the decimal mark.</summary>
    public CultureInfo? Culture { get; init; }

    public IReadOnlyList<string> MissingValues { get; init; } = [];

    /// <summary>Columns that stay text, in any case. A name that the table lacks is passed over.</summary>
    public IReadOnlyList<string> TextColumns { get; init; } = [];

    /// <summary>
    /// Names for the columns of a file that has no header. Further columns are named Column5 and so on.
    /// </summary>
    public IReadOnlyList<string>? Header { get; init; }

    /// <summary>Whether a row of a file with no header may end early, leaving its last cells missing.</summary>
    public bool PadsShortRows { get; init; }

    public DataLayout Layout { get; init; }

    /// <summary>Whether the empty cells of a map are sites.</summary>
    public bool KeepEmptyCells { get; init; }

    /// <summary>A worksheet's name, or its number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>The system of a file that states none.</summary>
    public CoordinateSystem? Crs { get; init; }

    public LengthUnit? Unit { get; init; }

    /// <summary>A layer of a GeoPackage, or a shapefile among several in a zip file.</summary>
    public string? Layer { get; init; }

    /// <summary>Polygons, outside which sites are left out.</summary>
    public SpatialData? Within { get; init; }

    /// <summary>
    /// Whether X and Y come from an earlier table, in which they were found and not named by the user.
    /// </summary>
    public bool InheritsUsualCoordinates { get; private init; }

    /// <summary>
    /// Keeps the roles that the rows had in an earlier table, where their columns are still there and the user named no
    /// others.
    /// </summary>
    public ReadOptions Inheriting(ColumnRoles earlier, Func<string, bool> hasColumn)
    {
        bool Has(string? name) => name is not null && hasColumn(name);
        ReadOptions options = this with { Id = Id ?? (Has(earlier.Id) ? earlier.Id : null) };
        return (X ?? Y) is null && Has(earlier.X) && Has(earlier.Y)
            ? options with
            {
                X = earlier.X,
                Y = earlier.Y,
                Geographic = Geographic ?? earlier.IsGeographic,
                InheritsUsualCoordinates = !earlier.AreChosen,
            }
            : options;
    }
}
