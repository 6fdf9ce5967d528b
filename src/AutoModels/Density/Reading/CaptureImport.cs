using System.Globalization;
using AutoModels.Data;
using AutoModels.Data.Reading;
using AutoModels.Data.Tables;
using AutoModels.Density.Capture;

namespace AutoModels.Density.Reading;

/// <summary>Joins a capture file to its traps.</summary>
internal static class CaptureImport
{
    /// <param name="chosen">Null takes Count, with a warning if the records look like another kind.</param>
    /// <param name="occasionCounts">None, one for all sessions, or one for each.</param>
    public static CaptureHistory Read(
        string path,
        IReadOnlyList<string> trapPaths,
        Detector? chosen,
        int[] occasionCounts,
        ReadOptions dialect,
        Work work
    )
    {
        var records = new CaptureRecords(path, dialect, work);
        SpatialData table = records.Table;
        Detector detector = chosen ?? Detector.Count;
        if (detector == Detector.Multi && records.Occasions is null)
        {
            throw Errors.BadData(
                "NoOccasions",
                "Multi-catch traps need the occasion of each capture, "
                    + $"and {table.Name} has only {Phrase.Quoted(table.ColumnNames)}. Add a column named 'occasion'."
            );
        }

        TrapFile[] trapFiles = [.. trapPaths.Select(trapPath => TrapFile.Read(trapPath, dialect, work))];
        List<string> warnings = [.. table.Warnings, .. trapFiles.SelectMany(file => file.Warnings)];
        warnings.AddRange(
            trapFiles
                .Where(file => !file.HasNames)
                .Select(file =>
                    $"{file.Sheets[0].Source} has no column named 'trap', "
                    + "so its traps are numbered from 1 in the order of its rows."
                )
        );
        ILookup<string?, int> rowsOf = Enumerable.Range(0, table.SiteCount).ToLookup(records.Session);
        TrapSheet[] sheets = MatchSessions(
            records,
            [.. rowsOf.Select(rows => rows.Key)],
            [.. trapFiles.SelectMany(file => file.Sheets)],
            warnings
        );
        if (occasionCounts.Length > 1 && occasionCounts.Length != sheets.Length)
        {
            throw Errors.BadArgument(
                "SessionMismatch",
                $"-Occasions has {occasionCounts.Length} numbers for {Phrase.Count(sheets.Length, "session")}. "
                    + "Give one for all, or one for each."
            );
        }

        int[][][] animalRows = Array.ConvertAll(sheets, sheet =>
            rowsOf[sheet.Session]
                .Where(row => !records.IsPlaceholder(row))
                .GroupBy(records.Animal)
                .Select(rows => rows.ToArray())
                .ToArray()
        );
        Column[] traits = records.Traits([.. animalRows.SelectMany(session => session)]);
        warnings.AddRange(CaptureDoubts.OfColumns(records, traits, detector));
        List<int> repeats = [];
        CaptureSession[] sessions =
        [
            .. sheets.Select(
                (sheet, index) =>
                {
                    work.CheckCancelled();
                    var builder = new SessionBuilder(
                        records,
                        detector,
                        [.. rowsOf[sheet.Session]],
                        sheet,
                        occasionCounts.Length == 0 ? null : occasionCounts[index % occasionCounts.Length]
                    );
                    Animal[] animals = Array.ConvertAll(animalRows[index], rows => new Animal(
                        records.Animal(rows[0]),
                        Array.ConvertAll(traits, trait =>
                            rows.Select(row => CaptureRecords.Trait(trait, row))
                                .FirstOrDefault(value => value is not null)
                        ),
                        builder.Encounters(rows)
                    ));
                    repeats.AddRange(builder.Repeats);
                    warnings.AddRange([
                        .. CaptureDoubts.OfSession(records, [.. rowsOf[sheet.Session]], sheet),
                        .. CaptureDoubts.OfAnimals(animals, table.Name),
                    ]);
                    if (
                        records.Occasions is not null
                        && !sheet.ByOccasion
                        && occasionCounts.Length == 0
                        && !rowsOf[sheet.Session].Any()
                    )
                    {
                        throw Errors.BadData(
                            "NoOccasions",
                            $"Session '{sheet.Session}' has traps in {sheet.Source} but no captures in {table.Name}, "
                                + "so its length cannot be told. "
                                + "Give -Occasions, or effort for each occasion. If it was not run, remove its traps."
                        );
                    }

                    if (builder.EffortLooksTotal)
                    {
                        warnings.Add(
                            $"The effort in {sheet.Source} was applied on every occasion. "
                                + "If it is each trap's total, divide it by the number of occasions, "
                                + "or Lambda0 and G0 will be too small."
                        );
                    }

                    return new CaptureSession(
                        sheet.Session ?? "1",
                        builder.Traps,
                        Array.FindAll(animals, animal => animal.Encounters.Length > 0)
                    );
                }
            ),
        ];
        if (repeats.Count > 0)
        {
            warnings.Add(
                $"A {detector} detector records an animal once at a trap on an occasion, "
                    + $"but {Phrase.Count(repeats.Count, "row has", "rows have")} more, "
                    + $"first on {table.Where(repeats.Min())}. "
                    + "Each was taken as one detection. To use them all, choose -Detector Count."
            );
        }

        if (
            chosen is null
            && sessions.All(session =>
                session.Animals.All(animal => animal.Encounters.All(encounter => encounter.Count == 1))
            )
        )
        {
            warnings.Add(
                "The traps were taken for Count detectors, but none has an animal twice on one occasion. "
                    + "Say which they are with -Detector Count, Proximity or Multi."
            );
        }

        return new(
            new(path, detector, [.. traits.Select(trait => trait.Name)], sessions)
            {
                Warnings = [.. warnings.Distinct()],
            }
        );
    }

    // One sheet for each session, named as the captures name it.
    private static TrapSheet[] MatchSessions(
        CaptureRecords records,
        string?[] sessions,
        TrapSheet[] sheets,
        List<string> warnings
    )
    {
        string file = records.Table.Name;
        if (sessions is [null])
        {
            return sheets is [var only]
                ? [only with { Session = null }]
                : throw Errors.BadData(
                    "SessionMismatch",
                    $"The traps are given for {sheets.Length} sessions, but {file} has no column named 'session'. "
                        + "Add one."
                );
        }

        if (
            sheets.All(sheet => sheet.Session is not null)
            && sheets.DistinctBy(sheet => sheet.Session).Count() == sheets.Length
        )
        {
            int stray = Enumerable
                .Range(0, records.Table.SiteCount)
                .FirstOrDefault(row => !sheets.Any(sheet => sheet.Session == records.Session(row)), -1);
            return stray < 0
                ? Sorted(sheets, sheet => sheet.Session!)
                : throw Errors.BadData(
                    "SessionMismatch",
                    $"Session '{records.Session(stray)}', on {records.Table.Where(stray)}, has no traps. "
                        + Spelling.Suggest(records.Session(stray)!, [.. sheets.Select(sheet => sheet.Session!)])
                );
        }

        string[] sorted = Sorted([.. sessions.OfType<string>()], name => name);
        if (sheets.Length > 1 && sheets.Length != sorted.Length)
        {
            throw Errors.BadArgument(
                "SessionMismatch",
                $"There are {sheets.Length} trap layouts for the sessions of {file}, "
                    + $"which are {Phrase.Quoted(sorted)}. "
                    + "Give one trap file for all, or one for each."
            );
        }

        if (sheets.Length > 1 && !sorted.SequenceEqual(sessions))
        {
            warnings.Add(
                $"The trap files were matched to the sessions in sorted order, which is not their order in {file}: "
                    + $"{Phrase.List(sorted.Select((name, index) => $"'{name}' to {sheets[index].Source}"))}."
            );
        }

        return [.. sorted.Select((name, index) => sheets[index % sheets.Length] with { Session = name })];
    }

    private static T[] Sorted<T>(T[] items, Func<T, string> name) =>
        [
            .. items
                .OrderBy(item =>
                    double.TryParse(name(item), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                        ? number
                        : double.MaxValue
                )
                .ThenBy(name, StringComparer.OrdinalIgnoreCase),
        ];
}
