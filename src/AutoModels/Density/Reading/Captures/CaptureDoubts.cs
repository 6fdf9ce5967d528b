using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Reading.Cells;
using AutoModels.Density.Capture;

namespace AutoModels.Density.Reading.Captures;

/// <summary>Warnings for capture files that can be read, but perhaps not as they were meant.</summary>
internal static class CaptureDoubts
{
    private const int MostEmptyOccasions = 10;

    /// <param name="traits">The further columns that hold one value for each animal.</param>
    public static IEnumerable<string> OfColumns(CaptureRecords records, Column[] traits, Detector detector)
    {
        SpatialData table = records.Table;
        if (
            !records.HasSessions
            && (FieldColumns.Find(table, FieldColumns.Spell) ?? InPlaceOfSession(records)) is { } spell
            && Enumerable.Range(0, table.SiteCount).Select(spell.Label).OfType<string>().Distinct().Skip(1).Any()
        )
        {
            yield return $"'{spell.Name}' varies in {table.Name}, but all the captures were taken for one session, "
                + "in which no animal comes or goes. "
                + "If it marks separate spells of trapping, name it 'session'.";
        }

        if (
            FieldColumns.Find(table, FieldColumns.Session) is { } session
            && LevelDoubts.Of(session, table.Where) is { } doubt
        )
        {
            yield return doubt;
        }

        static bool LooksLikeCounts(Column column) =>
            column.Numbers.Contains(1)
            && Array.TrueForAll(column.Numbers, value => value >= 0 && double.IsInteger(value));
        if (
            detector == Detector.Count
            && records.Counts is null
            && records.Others.Except(traits).Where(LooksLikeCounts).ToArray() is [_, ..] unused
        )
        {
            yield return $"{table.Name} has {Phrase.Quoted(unused.Select(column => column.Name))}, which went unused: "
                + "each row was taken for one detection. "
                + "If that is a number of detections, name it 'count'.";
        }
    }

    /// <param name="rows">The session's rows.</param>
    public static IEnumerable<string> OfSession(CaptureRecords records, int[] rows, TrapSheet sheet)
    {
        if (rows.Length == 0)
        {
            yield return $"Session '{sheet.Session}' has traps in {sheet.Source} but no captures in "
                + $"{records.Table.Name}. It counts as trapping that caught nothing, "
                + "which lowers the density. If its captures are elsewhere, remove its traps.";
        }
        else if (
            records.Occasions is { } occasions
            && !sheet.ByOccasion
            && !records.AreTimed
            && rows.Min(row => occasions[row]) is > MostEmptyOccasions and int first
        )
        {
            yield return $"The first capture in {records.Table.Name} is on occasion {first}, "
                + $"so the {first - 1} before it count as trapping that caught nothing. "
                + "If these are days of the month or year, number the occasions from 1.";
        }
    }

    /// <param name="repeats">The rows that repeat a detection, where the detector records only one.</param>
    public static IEnumerable<string> OfDetector(
        Detector? chosen,
        CaptureSession[] sessions,
        SpatialData table,
        List<int> repeats
    )
    {
        if (repeats.Count > 0)
        {
            yield return $"A {chosen} detector records an animal once at a trap on an occasion, "
                + $"but {Phrase.Count(repeats.Count, "row has", "rows have")} more, "
                + $"first on {table.Where(repeats.Min())}. "
                + "Each was taken as one detection. To use them all, choose -Detector Count.";
        }

        IEnumerable<Animal> animals = sessions.SelectMany(session => session.Animals);
        if (chosen is null && animals.SelectMany(animal => animal.Encounters).All(encounter => encounter.Count == 1))
        {
            yield return "The traps were taken for Count detectors, but none has an animal twice on one occasion. "
                + "Say which they are with -Detector Count, Proximity or Multi.";
        }
    }

    public static IEnumerable<string> OfAnimals(Animal[] animals, string file)
    {
        if (
            animals.Where(animal => animal.Encounters.Length == 0).Select(animal => animal.Name).ToArray()
            is [_, ..] unseen
        )
        {
            yield return $"Every count is 0 for {Phrase.Quoted(unseen)} in {file}. "
                + "An animal that was never detected is not in the history: the model estimates how many those are.";
        }

        if (
            animals.GroupBy(animal => LevelDoubts.Key(animal.Name)).FirstOrDefault(alike => alike.Count() > 1) is
            { } pair
        )
        {
            yield return $"{Phrase.Quoted(pair.Select(animal => animal.Name))} in {file} differ only in case "
                + "or punctuation, "
                + "and were taken for different animals.";
        }

        if (Array.Find(animals, animal => CaptureRecords.MeansUnknown(animal.Name)) is { } nameless)
        {
            yield return $"'{nameless.Name}' in {file} was taken for the name of one animal. "
                + "If it marks animals that were not identified, remove those rows.";
        }
    }

    // The first column of a table that is otherwise in the order of secr, which takes it for the session.
    private static Column? InPlaceOfSession(CaptureRecords records) =>
        records.Table.Columns is [var first, _, var third, var fourth, ..]
        && records.Others.Contains(first)
        && third == FieldColumns.Find(records.Table, FieldColumns.Occasion)
        && fourth == records.Traps
        && 2 * records.Table.Keys([first.Name]).Distinct().Count() <= first.Length
        && FieldColumns.Key(first.Name) != FieldColumns.Sex
        && !FieldColumns.FindAll(records.Table, FieldColumns.Species).Contains(first)
            ? first
            : null;
}
