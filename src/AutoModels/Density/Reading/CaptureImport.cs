using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Density.Capture;
using AutoModels.Density.Reading.Captures;
using AutoModels.Density.Reading.Dates;
using AutoModels.Density.Reading.Files;
using AutoModels.Density.Reading.Traps;

namespace AutoModels.Density.Reading;

/// <summary>Joins a table of captures to its traps.</summary>
internal sealed class CaptureImport
{
    private readonly CaptureReadOptions request;
    private readonly Work work;
    private readonly List<string> warnings;
    private readonly List<int> repeats = [];
    private readonly List<TrapFile> trapFiles = [];
    private readonly CaptureRecords records;
    private readonly TrapSheet[] sheets;

    private CaptureImport(FieldTable captures, FieldTable[] traps, CaptureReadOptions request, Work work)
    {
        this.request = request;
        this.work = work;
        SpatialData table = captures.Table;
        warnings = [.. table.Warnings];
        var places = CapturePlaces.Of(captures, Array.ConvertAll(traps, file => file.Table), warnings, work);
        Column[] located = places is not null
            ? [places.X, places.Y]
            : [TrapNames.InCaptures(table, traps[0].Table) ?? throw FieldColumns.Absent(table, FieldColumns.Trap)];
        records = new(captures, located, request.Species, warnings);

        Column? captured = places is null ? located[0] : null;
        bool occasionsAreNumbered = records.Occasions is not null || request.OccasionCounts.Length > 0;
        foreach (FieldTable file in traps)
        {
            trapFiles.Add(new(file, request, captured, occasionsAreNumbered, trapFiles.FirstOrDefault(), work));
            warnings.AddRange(trapFiles[^1].Warnings);
            if (!trapFiles[^1].HasNames && captured is not null)
            {
                warnings.Add(
                    $"{file.Table.Name} has no column named 'trap', "
                        + "so its traps are numbered from 1 in the order of its rows."
                );
            }
        }

        sheets = SessionMatching.Match(records, [.. trapFiles.SelectMany(file => file.Sheets)], warnings);
        records = places is null ? records : records with { Traps = places.Traps(records, sheets, work) };
        records = RecordTimes.Apply(records, sheets, request, warnings);
    }

    private Detector Detector => request.Detector ?? Detector.Count;

    private SpatialData Table => records.Table;

    public static CaptureHistory Read(FieldTable captures, FieldTable[] traps, CaptureReadOptions request, Work work) =>
        new CaptureImport(captures, traps, request, work).ToHistory();

    private CaptureHistory ToHistory()
    {
        CheckOccasions();
        ILookup<string?, int> rowsOf = records.RowsBySession();
        int[][] rows = Array.ConvertAll(sheets, sheet => rowsOf[sheet.Session].ToArray());
        int[][][] animalRows = Array.ConvertAll(rows, own =>
            own.Where(row => !records.IsPlaceholder(row))
                .GroupBy(records.Animal)
                .Select(same => same.ToArray())
                .ToArray()
        );
        Column[] traits = records.Traits([.. animalRows.SelectMany(session => session)]);
        warnings.AddRange(CaptureDoubts.OfColumns(records, traits, Detector));
        CaptureSession[] sessions = [.. sheets.Select((_, at) => Session(at, rows[at], animalRows[at], traits))];
        sessions = WithCovariates(sessions, rows, [.. records.Others.Except(traits)]);
        int[] order = SessionMatching.InTime(sheets);
        if (request.OccasionCounts.Length > 1 && !order.SequenceEqual(order.Order()))
        {
            warnings.Add(
                "-Occasions was matched to the sessions in the order "
                    + $"{Phrase.Quoted(sessions.Select(session => session.Name), sessions.Length)}."
            );
        }

        sessions = Array.ConvertAll(order, at => sessions[at]);
        warnings.AddRange(CaptureDoubts.OfDetector(request.Detector, sessions, Table, repeats));
        return new(
            new(Table.Source, Detector, [.. traits.Select(trait => trait.Name)], sessions)
            {
                Label = Table.Label,
                Warnings = [.. warnings.Distinct()],
                Crs = trapFiles[0].Planar.Metadata.Crs,
                Unit = trapFiles[0].Planar.Metadata.Unit,
                HasTotalsOnly = records.Occasions is null,
                WasProjected = trapFiles.Exists(file => file.WasProjected),
                OccasionDays =
                    records.Occasions is null && Detector == Detector.Count ? null : sheets[0].Timetable?.OccasionDays,
            }
        );
    }

    private void CheckOccasions()
    {
        if (Detector == Detector.Multi && records.Occasions is null)
        {
            throw Errors.BadData(
                "NoOccasions",
                "Multi-catch traps need the occasion of each capture, "
                    + $"and {Table.Name} has only {Phrase.Quoted(Table.ColumnNames)}. Add a column named 'occasion', "
                    + "or one named 'date' and give -OccasionLength."
            );
        }

        if (request.OccasionCounts.Length is > 1 and int given && given != sheets.Length)
        {
            throw Errors.BadArgument(
                "SessionMismatch",
                $"-Occasions has {given} numbers for {Phrase.Count(sheets.Length, "session")}. "
                    + "Give one for all, or one for each."
            );
        }
    }

    private CaptureSession Session(int index, int[] rows, int[][] animalRows, Column[] traits)
    {
        work.CheckCancelled();
        TrapSheet sheet = sheets[index];
        int[] counts = request.OccasionCounts;
        int? occasionCount = counts.Length == 0 ? null : counts[index % counts.Length];
        if (records.Occasions is not null && !sheet.ByOccasion && occasionCount is null && rows.Length == 0)
        {
            throw Errors.BadData(
                "NoOccasions",
                $"Session '{sheet.Session}' has traps in {sheet.Source} but no captures in {Table.Name}, "
                    + "so its length cannot be told. "
                    + "Give -Occasions, or effort for each occasion. If it was not run, remove its traps."
            );
        }

        var builder = new SessionBuilder(records, Detector, rows, sheet, occasionCount);
        string? Trait(Column trait, int[] own) =>
            own.Select(row => CaptureRecords.Trait(trait, row)).FirstOrDefault(value => value is not null);
        Animal[] animals = Array.ConvertAll(animalRows, own => new Animal(
            records.Animal(own[0]),
            Array.ConvertAll(traits, trait => Trait(trait, own)),
            builder.Encounters(own)
        ));
        repeats.AddRange(builder.Repeats);
        warnings.AddRange(CaptureDoubts.OfSession(records, rows, sheet));
        warnings.AddRange(CaptureDoubts.OfAnimals(animals, Table.Name));
        if (builder.EffortLooksTotal)
        {
            warnings.Add(
                $"The effort in {sheet.Source} was applied on every occasion. "
                    + "If it is each trap's total, divide it by the number of occasions, "
                    + "or Lambda0 and G0 will be too small."
            );
        }

        return new(sheet.Session ?? "1", builder.Traps, Array.FindAll(animals, animal => animal.Encounters.Length > 0));
    }

    /// <param name="varying">The captures' columns that do not hold one value for each animal.</param>
    private CaptureSession[] WithCovariates(CaptureSession[] sessions, int[][] rows, Column[] varying)
    {
        Column[][] ofSessions = Covariates.OfSessions(records.Others, rows);
        Column? ByOccasion(Column column, int at) =>
            records.Occasions is { } occasions
                ? Covariates.ByOccasion(column, rows[at], occasions, sessions[at].Traps.Effort.Length)
                : null;
        Column?[][] ofOccasions =
        [
            .. varying
                .Select(column => sessions.Select((_, at) => ByOccasion(column, at)).ToArray())
                .Where(bySession => !bySession.Contains(null)),
        ];
        static Column[] Distinct(IEnumerable<Column> columns) =>
            [.. columns.DistinctBy(column => column.Name, StringComparer.OrdinalIgnoreCase)];
        return
        [
            .. sessions.Select(
                (session, at) =>
                    session with
                    {
                        Covariates = Distinct(sheets[at].Covariates.Concat(ofSessions[at])),
                        OccasionCovariates = Distinct(
                            sheets[at]
                                .OccasionCovariates.Where(column => column.Length == session.Traps.Effort.Length)
                                .Concat(ofOccasions.Select(bySession => bySession[at]!))
                        ),
                    }
            ),
        ];
    }
}
