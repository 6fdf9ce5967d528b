using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Search;
using AutoModels.Density.Reading.Dates;

namespace AutoModels.Density.Reading.Traps;

/// <summary>Warnings for trap files that can be read, but perhaps not as they were meant.</summary>
internal static class TrapDoubts
{
    private const int FewestTraps = 5,
        FarInSpacings = 10,
        LongPauseDays = 90;

    private static readonly string[] EffortWords =
    [
        .. "effort usage used exposure duration active operat running".Split(' '),
        .. "hour hrs day night week occasion check visit".Split(' '),
    ];

    public static bool SoundsLikeEffort(Column column) =>
        Array.Exists(EffortWords, word => column.Name.Contains(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>For a table that gave no effort, the covariates that may be effort under another name.</summary>
    public static IEnumerable<string> OfEvenEffort(SpatialData table, Column[] covariates)
    {
        Column[] amounts = Array.FindAll(covariates, column =>
            TrapEffort.HoldsFlags(column)
            || (SoundsLikeEffort(column) && (column.Kind != ColumnKind.Text || HasDigits(column)))
        );
        Column[] dates = Array.FindAll(covariates, column =>
            DateColumns.HoldsDates(column) && Differs(table, [column])
        );
        if (amounts.Except(dates).ToArray() is [_, ..] unused)
        {
            yield return $"{table.Name} has {Phrase.Quoted(unused.Select(column => column.Name))}, which went unused: "
                + "every trap has the same effort. "
                + "If that is effort, name it 'effort', or 'effort1', 'effort2' and so on.";
        }

        if (dates.Length > 0)
        {
            yield return $"{table.Name} has the dates {Phrase.Quoted(dates.Select(column => column.Name))}, which went "
                + "unused: every trap has the same effort. "
                + "If they say when each ran, name them 'Setup_date' and 'Retrieval_date'.";
        }
    }

    /// <summary>For captures that number their own occasions, which may be of any length.</summary>
    public static IEnumerable<string> OfUnusedDates(SpatialData table, Column[] dates)
    {
        if (Differs(table, dates))
        {
            yield return $"The dates in {table.Name} differ between traps, but went unused, because the occasions are "
                + "numbered: every trap has the same effort. To use them, give an occasion's days with "
                + "-OccasionLength.";
        }
    }

    public static IEnumerable<string> OfSheet(TrapSheet sheet, Work work)
    {
        if (FarTrap(sheet.Traps.X, sheet.Traps.Y, work) is var (trap, distance, spacing))
        {
            yield return $"Trap '{sheet.Traps.Names[trap]}', on {sheet.Places!.Where(trap)}, is "
                + $"{Phrase.Number(distance)} "
                + $"from the rest, which are about {Phrase.Number(spacing)} apart. Check its coordinates.";
        }

        if (sheet.Timetable?.LongestPause() is { } pause && (pause.To - pause.From).TotalDays > LongPauseDays)
        {
            yield return $"No trap of {sheet.Source} ran from {new Moment(pause.From.Date, null)} to "
                + $"{new Moment(pause.To.Date, null)}, yet all its dates were taken for one session, in which "
                + "no animal "
                + "comes or goes. If they are separate spells of trapping, give both files a column 'session'.";
        }
    }

    private static bool HasDigits(Column column) =>
        Array.TrueForAll(column.Texts, text => text?.Any(char.IsAsciiDigit) != false);

    private static bool Differs(SpatialData table, Column[] columns) =>
        table.Keys(Array.ConvertAll(columns, column => column.Name)).Distinct().Skip(1).Any();

    // A trap is far if its second neighbour is many spacings away, and the others' whole array is smaller than that.
    // The second, since one slip is often made twice.
    private static (int Trap, double Distance, double Spacing)? FarTrap(double[] x, double[] y, Work work)
    {
        int[] places = [.. Enumerable.Range(0, x.Length).DistinctBy(trap => (x[trap], y[trap]))];
        if (places.Length < FewestTraps)
        {
            return null;
        }

        Locations traps = new Locations(x, y).Take(places);
        var tree = new LocationTree(traps, work);
        double SecondNeighbour(int place)
        {
            Span<int> found = [0, 1, 2];
            Span<double> squares = stackalloc double[3];
            tree.Nearest(traps, place, found, squares);
            return Math.Sqrt(squares[2]);
        }

        double[] gaps = [.. Enumerable.Range(0, places.Length).Select(SecondNeighbour)];
        double spacing = gaps.Order().ElementAt(gaps.Length / 2);
        int[] core = [.. places.Where((_, place) => gaps[place] <= FarInSpacings * spacing)];
        double Extent(double[] axis) => core.Max(trap => axis[trap]) - core.Min(trap => axis[trap]);
        int farthest = Array.IndexOf(gaps, gaps.Max());
        return gaps[farthest] > Math.Max(FarInSpacings * spacing, double.Hypot(Extent(x), Extent(y)))
            ? (places[farthest], gaps[farthest], spacing)
            : null;
    }
}
