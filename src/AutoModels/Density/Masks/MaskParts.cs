using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Search;
using AutoModels.Density.Capture;

namespace AutoModels.Density.Masks;

/// <summary>The rows of a mask that belong to each session, when the sessions do not share it all.</summary>
/// <param name="Rows">Each part's rows.</param>
/// <param name="OfSession">Each session's part.</param>
internal sealed record MaskParts(int[][] Rows, int[] OfSession)
{
    // Arrays this many σ apart are at separate sites, since the ground halfway is out of reach of both.
    private const double SigmasApart = 8;

    /// <summary>
    /// The parts that a column of sessions marks, or else those round separate sites. Null if there is only one.
    /// </summary>
    /// <param name="sigma">About how far the animals move.</param>
    public static MaskParts? Of(SpatialData mask, CaptureSession[] sessions, double sigma, Work work) =>
        Marked(mask, Array.ConvertAll(sessions, session => session.Name))
        ?? BySite(mask, sessions, SigmasApart * sigma, work);

    /// <summary>The parts that a column named session marks, if its values are these sessions and no others.</summary>
    public static MaskParts? Marked(SpatialData mask, string[] sessions)
    {
        if (sessions.Length < 2 || SessionOfEachRow(mask, sessions) is not { } ofRow || ofRow.Contains(-1))
        {
            return null;
        }

        int[][] rows = Grouped(ofRow, sessions.Length);
        return Array.Exists(rows, part => part.Length == 0) ? null : new(rows, [.. Enumerable.Range(0, rows.Length)]);
    }

    /// <summary>The session that each row names, or -1. Null if the table has no such column.</summary>
    public static int[]? SessionOfEachRow(SpatialData table, string[] sessions) =>
        table.FindColumn(StudyVariables.Session) is Column column
            ? [.. Enumerable.Range(0, column.Length).Select(row => Array.IndexOf(sessions, column.Label(row)))]
            : null;

    /// <summary>The same parts of other sites, by the mask's nearest cell. A part may be empty.</summary>
    public MaskParts Nearest(SpatialData mask, SpatialData sites, Work work)
    {
        int[] partOfCell = new int[mask.SiteCount];
        for (int part = 0; part < Rows.Length; part++)
        {
            foreach (int cell in Rows[part])
            {
                partOfCell[cell] = part;
            }
        }

        return this with
        {
            Rows = ByNearest(Locations.Of(sites), Locations.Of(mask), partOfCell, work),
        };
    }

    // The places, in the groups of their nearest anchors.
    private static int[][] ByNearest(Locations places, Locations anchors, int[] groupOfAnchor, Work work)
    {
        var tree = new LocationTree(anchors, work);
        int[] groups = new int[places.Count];
        int[] nearest = [0];
        double[] distance = [0];
        for (int place = 0; place < groups.Length; place++)
        {
            work.CheckCancelled();
            tree.Nearest(places, place, nearest, distance);
            groups[place] = groupOfAnchor[nearest[0]];
        }

        return Grouped(groups, groupOfAnchor.Max() + 1);
    }

    // Each cell goes to the site of its nearest trap.
    private static MaskParts? BySite(SpatialData mask, CaptureSession[] sessions, double apart, Work work)
    {
        int[] sites = Sites(sessions, apart, work);
        if (sites.Max() == 0)
        {
            return null;
        }

        var traps = new Locations(
            [.. sessions.SelectMany(session => session.Traps.X)],
            [.. sessions.SelectMany(session => session.Traps.Y)]
        );
        int[] siteOfTrap = [.. sessions.SelectMany((session, index) => session.Traps.X.Select(_ => sites[index]))];
        int[][] rows = ByNearest(Locations.Of(mask), traps, siteOfTrap, work);
        int bare = Array.FindIndex(sites, site => rows[site].Length == 0);
        return bare < 0
            ? new(rows, sites)
            : throw Errors.BadData(
                "TrapsOutsideMask",
                $"No cell of the mask {mask.Name} lies near the traps of session '{sessions[bare].Name}'. "
                    + "Extend the mask to them, and give the traps and the mask in the same units and projection."
            );
    }

    // Each session's site, numbered from 0. Sessions with traps near each other are at one site.
    private static int[] Sites(CaptureSession[] sessions, double apart, Work work)
    {
        int[] sites = [.. Enumerable.Range(0, sessions.Length)];
        for (int session = 1; session < sessions.Length; session++)
        {
            work.CheckCancelled();
            for (int earlier = 0; earlier < session; earlier++)
            {
                if (
                    sites[earlier] != sites[session]
                    && AreNear(sessions[session].Traps, sessions[earlier].Traps, apart)
                )
                {
                    sites.AsSpan().Replace(sites[session], sites[earlier]);
                }
            }
        }

        int[] distinct = [.. sites.Distinct()];
        return Array.ConvertAll(sites, site => Array.IndexOf(distinct, site));
    }

    private static bool AreNear(TrapLayout traps, TrapLayout others, double apart)
    {
        for (int trap = 0; trap < traps.X.Length; trap++)
        {
            for (int other = 0; other < others.X.Length; other++)
            {
                if (traps.SquaredDistance(trap, others.X[other], others.Y[other]) < apart * apart)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static int[][] Grouped(int[] groupOfRow, int groups)
    {
        List<int>[] rows = [.. Enumerable.Range(0, groups).Select(_ => new List<int>())];
        for (int row = 0; row < groupOfRow.Length; row++)
        {
            rows[groupOfRow[row]].Add(row);
        }

        return Array.ConvertAll(rows, list => list.ToArray());
    }
}
