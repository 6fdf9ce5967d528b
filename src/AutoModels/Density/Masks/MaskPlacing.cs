using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Search;
using AutoModels.Data.Tables;
using AutoModels.Density.Capture;
using AutoModels.Formulas;

namespace AutoModels.Density.Masks;

/// <summary>Brings a mask into one system of coordinates with its traps or points.</summary>
internal static class MaskPlacing
{
    /// <summary>The mask in the traps' system, in which distances are measured.</summary>
    public static SpatialData ForTraps(SpatialData mask, SpatialData traps, Work work)
    {
        bool isRaster = mask.Grid is { IsStaggered: false } && Habitat.AreCells(mask, work);
        SpatialData placed = isRaster ? mask.GridInSystemOf(traps, work) : mask.InSystemOf(traps, work);
        _ = Habitat.PlanarCoordinates(placed);
        return WithUnitOf(traps, placed);
    }

    /// <summary>The mask keeps its cells, so it is the points that move.</summary>
    public static (SpatialData Points, SpatialData Mask) ForPoints(
        SpatialData points,
        SpatialData mask,
        Formula formula,
        Work work
    )
    {
        if (!points.IsGeographic && !mask.IsGeographic && points.WorkingCrs is null)
        {
            return (points, WithUnitOf(points, mask.LocatedLike(points, work)));
        }

        mask = mask.XColumn is null ? mask.LocatedLike(points, work) : mask;
        mask = formula.UsesCoordinates(mask) ? mask.WithUnbrokenLongitudes() : mask;
        SpatialData moved = points.InSystemOf(mask, work);
        (double[] x, double[] y) = Locations.Coordinates(moved);
        bool mayBeDegrees = x.All(value => Math.Abs(value) <= 360) && y.All(value => Math.Abs(value) <= 90);
        if (moved.IsGeographic ? mask.IsGeographic : !mask.IsGeographic || mayBeDegrees)
        {
            return (moved, WithUnitOf(moved, mask));
        }

        (SpatialData degrees, SpatialData plane) = mask.IsGeographic ? (mask, points) : (points, mask);
        throw Errors.BadData(
            "GeographicCoordinates",
            $"The coordinates of {degrees.Name} are longitude and latitude, and the system of {plane.Name} is not "
                + "known. State it with -Crs in Import-SpatialData: 4326 if its coordinates are degrees too."
        );
    }

    /// <summary>One table from a mask for each session, whose rows a column named session tells apart.</summary>
    /// <param name="names">The session of each mask, or null if they are in the sessions' order.</param>
    public static SpatialData OfSessions(CaptureHistory history, string[]? names, SpatialData[] masks, Work work)
    {
        string[] sessions = Array.ConvertAll(history.State.Sessions, session => session.Name);
        names ??= masks.Length == sessions.Length ? sessions : [];
        if (sessions.Except(names).Any())
        {
            throw Errors.BadArgument(
                "MaskForEachSession",
                $"-Mask must be one mask, or one for each of the sessions {Phrase.Quoted(sessions)}. "
                    + $"Give them in that order, or by name, as in @{{ '{sessions[0]}' = $mask; ... }}."
            );
        }

        SpatialData traps = history.Traps;
        SpatialData[] own = Array.ConvertAll(sessions, name =>
            ForTraps(masks[Array.IndexOf(names, name)], traps, work)
        );
        Column Stacked(string name, Func<SpatialData, string> within) =>
            StackedColumn.Of(name, Array.ConvertAll(own, mask => mask.Column(within(mask))));
        string[] labels = [.. own.SelectMany((mask, session) => Enumerable.Repeat(sessions[session], mask.SiteCount))];
        Column[] keys =
        [
            Column.OfTexts(StudyVariables.Session, labels),
            Stacked(own[0].XColumn!, mask => mask.XColumn!),
            Stacked(own[0].YColumn!, mask => mask.YColumn!),
        ];
        IEnumerable<Column> shared = own[0]
            .ColumnNames.Except(keys.Select(key => key.Name), StringComparer.OrdinalIgnoreCase)
            .Where(name => Array.TrueForAll(own, mask => mask.FindColumn(name) is not null))
            .Select(name => Stacked(name, _ => name));
        return new SpatialData(
            "the sessions' masks",
            [.. keys, .. shared],
            new(own[0].XColumn, own[0].YColumn)
        ).PlacedLike(own[0]);
    }

    /// <summary>
    /// The mask less the rows of sessions that are not in the study, if a column of sessions names all that are.
    /// </summary>
    public static SpatialData OfTheseSessions(SpatialData mask, CaptureSession[] sessions)
    {
        string[] names = Array.ConvertAll(sessions, session => session.Name);
        int[] ofRow = MaskParts.SessionOfEachRow(mask, names) ?? [];
        return ofRow.Contains(-1) && Enumerable.Range(0, names.Length).All(ofRow.Contains)
            ? mask.Take([.. Enumerable.Range(0, ofRow.Length).Where(row => ofRow[row] >= 0)])
            : mask;
    }

    // Two tables that are used together share their unit, even if only one of them states it.
    private static SpatialData WithUnitOf(SpatialData other, SpatialData mask) =>
        mask is { IsGeographic: false, Metadata.Unit: null } && other.Metadata.Unit is { } unit
            ? mask.With(mask.Metadata with { Unit = unit })
            : mask;
}
