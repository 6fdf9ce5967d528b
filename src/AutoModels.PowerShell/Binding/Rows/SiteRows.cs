using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Projections;
using AutoModels.Data.Tables;

namespace AutoModels.PowerShell.Binding.Rows;

/// <summary>A table's sites as PowerShell objects.</summary>
internal static class SiteRows
{
    public const string TypeName = "AutoModels.Site";

    // A job or a file keeps only a row's values and type names, and not its RowOrigin. So a second type name repeats
    // the roles. Next come the widths of the columns, so that the rows line up when they are shown one by one, and
    // then the system, unit and label.
    private const string RolesPrefix = TypeName + "#";

    public static IEnumerable<PSObject> Of(SpatialData table)
    {
        Dictionary<string, string> names = PropertyNames(table);
        string? Property(string? column) => column is null ? null : names.GetValueOrDefault(column, column);
        string?[] parts =
        [
            Property(table.XColumn),
            Property(table.YColumn),
            Property(table.IdColumn),
            table.IsGeographic ? "geographic" : null,
            table.Roles.AreChosen ? "chosen" : null,
            string.Join(',', SiteLines.Widths(table)),
            table.Metadata.Crs?.Definition,
            table.Metadata.Unit?.Name,
            table.Label,
        ];
        string roles = RolesPrefix + string.Join('/', parts.Select(part => Uri.EscapeDataString(part ?? "")));
        for (int site = 0; site < table.SiteCount; site++)
        {
            var row = new PSObject();
            foreach (Column column in table.Columns)
            {
                PSNoteProperty cell = ReferenceEquals(column, table.Columns[0])
                    ? new RowOrigin(names[column.Name], column.Cell(site), table, site)
                    : new PSNoteProperty(names[column.Name], column.Cell(site));
                row.Properties.Add(cell, preValidated: true);
            }

            row.TypeNames.Insert(0, roles);
            row.TypeNames.Insert(0, TypeName);
            yield return row;
        }
    }

    /// <summary>The roles of the table that a row came from, if it came from one.</summary>
    public static ColumnRoles? RolesOf(PSObject row) =>
        Origin(row) is [var x, var y, var id, var geographic, var chosen, ..]
            ? new(x, y, id, geographic is not null) { AreChosen = chosen is not null }
            : null;

    /// <summary>How wide each column of the row's table is when shown.</summary>
    public static int[] WidthsOf(PSObject row) =>
        Origin(row) is [_, _, _, _, _, { } widths, ..]
            ? Array.ConvertAll(widths.Split(','), width => byte.TryParse(width, out byte known) ? (int)known : 0)
            : [];

    /// <summary>The type name that says what a row's table knew. Rows of one table share it.</summary>
    public static string? StampOf(PSObject row) =>
        row.TypeNames.FirstOrDefault(type => type.Contains(RolesPrefix, StringComparison.Ordinal));

    /// <summary>All that a stamp says of a table, beside its roles.</summary>
    public static (CoordinateSystem? Crs, LengthUnit? Unit, string? Label) SettingOf(string? stamp) =>
        Parts(stamp) is [_, _, _, _, _, _, var crs, var unit, var label]
            ? (crs is null ? null : CoordinateSystem.Parse(crs), unit is null ? null : LengthUnit.Parse(unit), label)
            : default;

    private static string?[]? Origin(PSObject row) => Parts(StampOf(row));

    private static string?[]? Parts(string? stamp) =>
        stamp is { } name
            ?
            [
                .. name[(name.IndexOf('#', StringComparison.Ordinal) + 1)..]
                    .Split('/')
                    .Select(part => part == "" ? null : Uri.UnescapeDataString(part)),
            ]
            : null;

    // PowerShell keeps a few names for itself, and cannot tell X from x. The coordinates choose first.
    private static Dictionary<string, string> PropertyNames(SpatialData table)
    {
        var taken = new HashSet<string>(
            ["PSObject", "PSBase", "PSAdapted", "PSExtended", "PSTypeNames"],
            StringComparer.OrdinalIgnoreCase
        );
        Dictionary<string, string> names = [];
        foreach (string column in table.ColumnNames.OrderBy(name => name != table.XColumn && name != table.YColumn))
        {
            string name = column;
            while (!taken.Add(name))
            {
                name += "_";
            }

            names[column] = name;
        }

        return names;
    }
}
