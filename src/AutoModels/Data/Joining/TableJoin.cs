using System.Globalization;
using AutoModels.Data.Columns;
using AutoModels.Data.Grids;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Joining;

/// <summary>Adds the columns of other tables to a table's sites, and warns of whatever found no partner.</summary>
/// <param name="key">Null for ids where both tables have them, and otherwise locations.</param>
internal sealed class TableJoin(JoinKey? key, JoinSites keep, Work work)
{
    private readonly List<string> warnings = [];

    public SpatialData Join(SpatialData table, IEnumerable<SpatialData> others)
    {
        foreach (SpatialData other in others)
        {
            work.CheckCancelled();
            table = Join(table, other);
        }

        return table.WithWarnings(warnings);
    }

    // Points never lie at a polygon's own point, nor at the centres of a raster in another system.
    private static JoinKey UsualKey(SpatialData table, SpatialData other) =>
        SitePairing.UsualKey(table, other) switch
        {
            JoinKey.Location when table.HasShapes != other.HasShapes => JoinKey.Shape,
            JoinKey.Location when CommonCoordinates.NeedsConverting(table, other) && GridCells.AreRaster(other) =>
                JoinKey.Cell,
            var usual => usual,
        };

    private SpatialData Join(SpatialData table, SpatialData other)
    {
        JoinKey by = key ?? UsualKey(table, other);
        if (by == JoinKey.Id)
        {
            // An id that only one table declares is looked for in the other under the same name.
            table = table.WithId(
                table.IdColumn ?? table.FindColumn(other.IdColumn ?? "")?.Name ?? throw SiteIds.NoId(table)
            );
            other = other.WithId(other.IdColumn ?? other.FindColumn(table.IdColumn!)?.Name);
        }

        int[] partners;
        bool takesMeans = by == JoinKey.Shape && ShapeMeans.Suit(table, other, work);
        if (takesMeans)
        {
            (other, partners) = ShapeMeans.Of(table, other, warnings, work);
        }
        else
        {
            partners = SitePairing.Find(table, other, by, wasChosen: key is not null, work);
        }

        int[] lonely = [.. Enumerable.Range(0, table.SiteCount).Where(row => partners[row] < 0)];
        int[] unused = by is JoinKey.Cell or JoinKey.Shape
            ? []
            : [.. Enumerable.Range(0, other.SiteCount).Except(partners)];
        if (lonely.Length == table.SiteCount)
        {
            throw Errors.BadData(
                "NothingMatched",
                $"No site of {table.Name}, such as {table.SiteName(0)}, matches one of {other.Name}, "
                    + $"such as {other.SiteName(0)}. "
                    + $"Check their {(by == JoinKey.Id ? "ids" : "units, origins and coordinate systems")}"
                    + (
                        by == JoinKey.Location && other.IsLattice
                            ? ", or use -By Cell to take values from the cells that the sites fall in."
                            : "."
                    )
            );
        }

        work.Note(
            $"{Phrase.Count(table.SiteCount - lonely.Length, "site")} of {table.Name} matched {other.Name} by "
                + $"{by.ToString().ToLower(CultureInfo.InvariantCulture)}."
        );
        Report(
            table,
            lonely,
            other,
            keep == JoinSites.Matched
                ? "Such sites were left out."
                : "Such sites have missing values in the new columns."
        );
        Report(
            other,
            unused,
            table,
            keep == JoinSites.All
                ? "Such sites were added, with missing values."
                : "Such sites were left out: -Keep All adds them."
        );
        if (keep == JoinSites.All && unused.Length > 0)
        {
            table = TableStack.WithSitesOf(table, InSystemIfKnown(other, table), unused);
            partners = [.. partners, .. unused];
        }

        // A polygon that holds nothing has no means, but still has its count of 0.
        SpatialData joined = WithColumnsOf(
            table,
            other,
            takesMeans ? [.. Enumerable.Range(0, partners.Length)] : partners,
            by
        );
        return keep == JoinSites.Matched && lonely.Length > 0
            ? joined.Take([.. Enumerable.Range(0, table.SiteCount).Except(lonely)])
            : joined;
    }

    private void Report(SpatialData table, int[] rows, SpatialData other, string outcome)
    {
        if (rows.Length > 0)
        {
            warnings.Add(
                $"{Phrase.Count(rows.Length, "site")} of {table.Name} matched nothing in {other.Name}: "
                    + $"{Phrase.List(rows.Take(3).Select(table.SiteName))}{(rows.Length > 3 ? ", among others" : "")}. "
                    + $"{outcome}"
            );
        }
    }

    private SpatialData WithColumnsOf(SpatialData table, SpatialData other, int[] partners, JoinKey by)
    {
        List<Column> columns = [.. table.Columns];
        var taken = new HashSet<string>(table.ColumnNames, StringComparer.OrdinalIgnoreCase);
        Dictionary<string, string> names = [];
        foreach (Column source in other.Columns)
        {
            bool isKey =
                by == JoinKey.Id
                    ? source.Name == other.IdColumn
                    : source.Name == other.XColumn || source.Name == other.YColumn;
            if (isKey || source.Name == ColumnTyping.RowName)
            {
                continue;
            }

            Column column = source.Take(partners);
            if (
                table.FindColumn(column.Name) is { } ours
                && Enumerable
                    .Range(0, partners.Length)
                    .All(row => partners[row] < 0 || ours.Label(row) == column.Label(row))
            )
            {
                names[source.Name] = ours.Name;
                continue;
            }

            names[source.Name] = Column.FreeName(column.Name, taken);
            columns.Add(column with { Name = names[source.Name] });
            if (names[source.Name] != source.Name)
            {
                warnings.Add(
                    $"{table.Name} already has a column '{source.Name}', with other values. "
                        + $"That of {other.Name} is named '{names[source.Name]}'."
                );
            }
        }

        return table.With(PlaceOfJoined(table, other, partners, by, names), columns, []);
    }

    private SpatialData InSystemIfKnown(SpatialData other, SpatialData table) =>
        table.WorkingCrs is not null && other.WorkingCrs is not null
            ? other.InSystemOf(table, work)
            : other.InUnit(table.Metadata.Unit, work);

    /// <param name="names">What the other's columns are called after the join.</param>
    private TableMetadata PlaceOfJoined(
        SpatialData table,
        SpatialData other,
        int[] partners,
        JoinKey by,
        Dictionary<string, string> names
    )
    {
        Shape?[]? ShapesOf(SpatialData source) =>
            source.Metadata.Shapes is { } shapes
                ? Array.ConvertAll(partners, row => row < 0 ? null : shapes[row])
                : null;

        // A table of ids and counts takes its coordinates from the table that it is joined to.
        if (table.XColumn is null && other is { XColumn: { } x, YColumn: { } y })
        {
            ColumnRoles roles = other.Roles with
            {
                X = names.GetValueOrDefault(x, x),
                Y = names.GetValueOrDefault(y, y),
            };
            return table.Metadata.PlacedAs(other.Metadata with { Roles = roles, Shapes = ShapesOf(other) });
        }

        // Areas that are known by their centres gain their outlines. Several points that name one area do not.
        int[] matched = Array.FindAll(partners, row => row >= 0);
        if (by == JoinKey.Shape || table.HasShapes || !other.HasShapes || matched.Distinct().Count() < matched.Length)
        {
            return table.Metadata;
        }

        SpatialData outlines = InSystemIfKnown(other, table);
        if (outlines.IsGeographic == table.IsGeographic && outlines.Bounds().GapTo(table.Bounds()) == 0)
        {
            return table.Metadata with { Shapes = ShapesOf(outlines) };
        }

        warnings.Add(
            $"The shapes of {other.Name} were left out, because they do not lie at the coordinates of {table.Name}. "
                + $"To keep them, put {other.Name} first, or state both coordinate systems with -Crs."
        );
        return table.Metadata;
    }
}
