using AutoModels.Data;
using AutoModels.Data.Projections;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;

namespace AutoModels.PowerShell.Binding.Rows;

/// <summary>Gives piped sites back what their tables knew: the system, unit, label and shapes.</summary>
internal sealed class RowHistory
{
    private readonly List<RowOrigin?> origins = [];
    private readonly HashSet<string?> stamps = [];

    public void Add(PSObject row)
    {
        origins.Add(RowOrigin.Of(row));
        stamps.Add(SiteRows.StampOf(row));
    }

    /// <param name="earlier">The roles that the rows came with.</param>
    public SpatialData Restore(SpatialData table, ColumnRoles earlier)
    {
        (CoordinateSystem? Crs, LengthUnit? Unit, string? Label)[] settings = [.. stamps.Select(SiteRows.SettingOf)];
        CoordinateSystem[] systems =
        [
            .. settings.Select(setting => setting.Crs?.In(setting.Unit)).OfType<CoordinateSystem>(),
        ];
        if (Array.Find(systems, system => !system.Matches(systems[0])) is { } other)
        {
            throw Errors.BadData(
                "CoordinateMismatch",
                $"Some of the piped rows are in {systems[0].Title}, and some in {other.Title}. "
                    + "Bring their tables into one system with Convert-SpatialCrs first."
            );
        }

        Shape?[] shapes = [.. origins.Select(origin => origin?.Table.Metadata.Shapes?[origin.Row])];
        bool isOneTable = origins.TrueForAll(origin => ReferenceEquals(origin?.Table, origins[0]?.Table));
        TableMetadata known = (isOneTable ? origins[0]?.Table.Metadata : null) ?? table.Metadata;
        known = known with
        {
            Source = table.Source,
            Roles = earlier,
            Lines = null,
            Label = Common(settings.Select(setting => setting.Label)),
            Crs = systems.Length == settings.Length ? settings[0].Crs : null,
            Unit = Common(settings.Select(setting => setting.Unit)),
            Shapes = Array.Exists(shapes, shape => shape is not null) ? shapes : null,
        };
        known = known.WithRoles(table.Roles);
        return table.With(WereMoved(table) ? known.Unplaced() : known);
    }

    private static T? Common<T>(IEnumerable<T?> values)
        where T : class => values.Distinct().ToArray() is [var only] ? only : null;

    // A script may have divided the coordinates by a thousand on the way.
    private bool WereMoved(SpatialData table)
    {
        bool Differs(string? name, Func<SpatialData, string?> role) =>
            name is not null
            && table.Column(name).Numbers is [_, ..] now
            && origins
                .Index()
                .Any(row =>
                    row.Item is { } origin
                    && origin.Table.FindColumn(role(origin.Table) ?? "")?.Numbers is [_, ..] before
                    && !before[origin.Row].Equals(now[row.Index])
                );
        return Differs(table.XColumn, source => source.XColumn) || Differs(table.YColumn, source => source.YColumn);
    }
}
