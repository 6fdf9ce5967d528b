using System.Globalization;
using AutoModels.Data.Columns;
using AutoModels.Data.Grids;
using AutoModels.Data.Projections;
using AutoModels.Data.Search;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Joining;

/// <summary>Finds each site's partner in another table: its row there, or -1.</summary>
internal static class SitePairing
{
    // Metres by which one place may differ after a conversion, which programs round in their own ways.
    private const double ConversionSlack = 1;

    public static JoinKey UsualKey(SpatialData table, SpatialData other) =>
        (table.IdColumn is not null && other.IdColumn is not null) || table.XColumn is null || other.XColumn is null
            ? JoinKey.Id
            : JoinKey.Location;

    /// <param name="wasChosen">Whether the user named the key, which then needs no second opinion.</param>
    public static int[] Find(SpatialData table, SpatialData other, JoinKey by, bool wasChosen, Work? work = null)
    {
        work ??= new();
        if (by != JoinKey.Id)
        {
            // The sites go to the other's system, so that a raster stays one.
            SpatialData moved = table.With(table.Metadata with { Shapes = null }).InSystemOf(other, work);
            (double[] x, double[] y) = Locations.Coordinates(moved);
            return by == JoinKey.Cell ? GridCells.RowsHolding(other, x, y, work)
                : by == JoinKey.Shape ? Region.Of(other, work).RowsHolding(x, y, work)
                : CommonCoordinates.NeedsConverting(table, other) ? ByNearLocation(moved, other, work)
                : ByLocation(moved, other, x, y, work);
        }

        var ids = SiteIds.Of(other);
        Column column = table.Column(table.IdColumn!);
        int[] partners =
        [
            .. Enumerable.Range(0, table.SiteCount).Select(row => column.Label(row) is { } id ? ids.RowOf(id) : -1),
        ];
        if (!wasChosen && table.XColumn is not null && other.XColumn is not null)
        {
            CheckIdsAgreeWithLocations(table, other, partners);
        }

        return partners;
    }

    // Two programs may each number their rows from 1 and call that the id.
    private static void CheckIdsAgreeWithLocations(SpatialData table, SpatialData other, int[] partners)
    {
        (double[] x, double[] y, double[] theirX, double[] theirY) = (
            table.Numbers(table.XColumn!),
            table.Numbers(table.YColumn!),
            other.Numbers(other.XColumn!),
            other.Numbers(other.YColumn!)
        );
        Dictionary<(double, double), int> rowAt = [];
        for (int row = 0; row < theirX.Length; row++)
        {
            rowAt[(theirX[row], theirY[row])] = row;
        }

        for (int row = 0; row < partners.Length; row++)
        {
            if (
                double.IsFinite(x[row] + y[row])
                && rowAt.TryGetValue((x[row], y[row]), out int there)
                && partners[row] is >= 0 and int partner
                && (theirX[partner] != x[row] || theirY[partner] != y[row])
            )
            {
                throw Errors.BadData(
                    "AmbiguousJoin",
                    $"The site on {table.Where(row)} has the id of {other.Where(partner)}, "
                        + $"but the location of {other.Where(there)}. Choose with -By Id or -By Location."
                );
            }
        }
    }

    private static int[] ByNearLocation(SpatialData moved, SpatialData other, Work work)
    {
        var ours = Locations.Of(moved);
        var theirs = Locations.Of(other);
        var tree = new LocationTree(theirs, work);
        double reach = ConversionSlack / (other.MetresPerUnit ?? LengthUnit.Kilometre.Metres);
        List<int> near = [];
        int Nearest(int row)
        {
            work.CheckCancelled();
            tree.Within(ours, row, reach, near);
            return near.Count == 0 ? -1 : near.MinBy(site => ours.SquaredDistance(row, theirs, site));
        }

        return [.. Enumerable.Range(0, ours.Count).Select(Nearest)];
    }

    private static int[] ByLocation(SpatialData table, SpatialData other, double[] x, double[] y, Work work)
    {
        (double[] theirX, double[] theirY) = Locations.Coordinates(other);
        if (table.Grid is { } ours && other.Grid is { } theirs)
        {
            // Two files may round the same lattice differently.
            double across = AxisLines.Slack * Math.Min(ours.X.Spacing, theirs.X.Spacing),
                up = AxisLines.Slack * Math.Min(ours.Y.Spacing, theirs.Y.Spacing);
            return
            [
                .. GridCells
                    .RowsHolding(other, x, y, work)
                    .Select(
                        (cell, row) =>
                            cell >= 0
                            && Math.Abs(theirX[cell] - x[row]) <= across
                            && Math.Abs(theirY[cell] - y[row]) <= up
                                ? cell
                                : -1
                    ),
            ];
        }

        static string Key(double x, double y) =>
            string.Create(CultureInfo.InvariantCulture, $"{x + 0.0:G12} {y + 0.0:G12}");
        var rowAt = new Dictionary<string, int>(theirX.Length, StringComparer.Ordinal);
        for (int row = 0; row < theirX.Length; row++)
        {
            work.CheckCancelled();
            if (!rowAt.TryAdd(Key(theirX[row], theirY[row]), row))
            {
                throw Errors.BadData(
                    "DuplicateLocation",
                    $"Two rows lie at one location: {other.Where(rowAt[Key(theirX[row], theirY[row])])} and "
                        + $"{other.Where(row)}. Remove or merge one, or join with -By Id."
                );
            }
        }

        return [.. x.Select((across, row) => rowAt.GetValueOrDefault(Key(across, y[row]), -1))];
    }
}
