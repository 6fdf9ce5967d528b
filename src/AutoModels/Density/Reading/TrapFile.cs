using System.Globalization;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Search;
using AutoModels.Density.Capture;
using AutoModels.Density.Reading.Dates;
using AutoModels.Density.Reading.Files;
using AutoModels.Density.Reading.Traps;
using AutoModels.Numerics;

namespace AutoModels.Density.Reading;

/// <summary>The traps of one table, session by session: their names, places, effort and covariates.</summary>
internal sealed class TrapFile : IHasWarnings
{
    private readonly List<string> warnings;
    private readonly SpatialData table;
    private readonly Column? names;
    private readonly int[]? occasions;
    private readonly double[][] effort;
    private readonly Deployment[]? deployments;
    private readonly double occasionDays;

    /// <param name="captured">The captures' column of traps, if there is one.</param>
    /// <param name="occasionsAreNumbered">
    /// Whether the captures or the user number occasions of an unknown length.
    /// </param>
    /// <param name="first">The study's first traps, whose coordinate system these take.</param>
    public TrapFile(
        FieldTable traps,
        CaptureReadOptions request,
        Column? captured,
        bool occasionsAreNumbered,
        TrapFile? first,
        Work work
    )
    {
        table = traps.Table;
        warnings = [.. table.Warnings];
        TrapPlaces.Require(table);
        Planar = TrapPlaces.Planar(table, first?.Planar, request.Options.Crs, work);
        names = traps.ByPosition ? table.Columns[0] : TrapNames.InTraps(table, captured, warnings);
        Column? session = FieldColumns.Find(table, FieldColumns.Session);
        Column? occasion = FieldColumns.Find(table, FieldColumns.Occasion);
        occasions = occasion is null ? null : FieldColumns.Occasions(table, occasion);
        var given = TrapEffort.Of(traps, request.Options, warnings, work);
        effort = given.Amounts is [] ? [Vectors.Filled(table.SiteCount, 1)] : given.Amounts;
        if (occasion is not null && effort.Length > 1)
        {
            throw Errors.BadData(
                "InvalidEffort",
                $"{table.Name} has both an occasion column and effort for each occasion. Keep one of them."
            );
        }

        Column[] dates = Deployment.Columns(table);
        bool hasEffort = given.Amounts is not [] || occasion is not null;
        bool usesDates = dates is not [] && (request.OccasionDays is not null || !(hasEffort || occasionsAreNumbered));
        deployments = usesDates ? Deployment.Of(table, dates, request.Options.Culture) : null;
        occasionDays = request.OccasionDays ?? 1;
        Column?[] used =
        [
            names,
            session,
            occasion,
            table.FindColumn(ColumnTyping.RowName),
            table.Column(table.XColumn!),
            table.Column(table.YColumn!),
            .. given.Columns,
            .. dates,
            .. dates.Select(column => DateColumns.ClockBeside(table, column)),
        ];
        Column[] others = [.. table.Columns.Except(used).OfType<Column>()];
        if (usesDates && hasEffort)
        {
            warnings.Add(
                $"The effort in {table.Name} went unused, because -OccasionLength takes effort from its dates."
            );
        }
        else if (!usesDates && !hasEffort)
        {
            warnings.AddRange(
                dates is [] ? TrapDoubts.OfEvenEffort(table, others) : TrapDoubts.OfUnusedDates(table, dates)
            );
        }

        Sheets = BySession(session, [.. others, .. given.Covariates]);
        warnings.AddRange(Sheets.SelectMany(sheet => TrapDoubts.OfSheet(sheet, work)));
    }

    public TrapSheet[] Sheets { get; }

    /// <summary>The table's rows on a plane, which knows their coordinate system and unit.</summary>
    public SpatialData Planar { get; }

    public bool WasProjected => table.IsGeographic;

    /// <summary>False if the traps were numbered from 1, for want of names.</summary>
    public bool HasNames => names is not null;

    public string[] Warnings => [.. warnings.Distinct()];

    /// <summary>Traps that have no captures, as for a mask or a planned study.</summary>
    public static TrapFile Read(string path, Work work) =>
        WithoutCaptures(FieldTable.ReadTraps(path, new(), work), work);

    /// <inheritdoc cref="Read"/>
    public static TrapFile Of(SpatialData table, Work work) =>
        WithoutCaptures(new(TrapPlaces.Located(table, new(), work)), work);

    private static TrapFile WithoutCaptures(FieldTable traps, Work work) =>
        new(traps, new(new()), captured: null, occasionsAreNumbered: false, first: null, work);

    private TrapSheet[] BySession(Column? session, Column[] covariates)
    {
        IGrouping<string?, int>[] sessions =
        [
            .. Enumerable
                .Range(0, table.SiteCount)
                .GroupBy(row => session is null ? null : FieldColumns.Label(table, session, row)),
        ];
        Column[][] ofSessions = Covariates.OfSessions(covariates, Array.ConvertAll(sessions, rows => rows.ToArray()));
        return
        [
            .. sessions.Select(
                (rows, at) => Sheet(rows.Key, [.. rows], covariates) with { Covariates = ofSessions[at] }
            ),
        ];
    }

    private string Name(int row) =>
        names is null ? (row + 1).ToString(CultureInfo.InvariantCulture) : FieldColumns.Label(table, names, row);

    private TrapSheet Sheet(string? session, int[] rows, Column[] covariates)
    {
        int[][] traps = [.. rows.GroupBy(Name).Select(same => same.ToArray())];
        Array.ForEach(traps, RefuseRepeats);
        int[] firsts = Array.ConvertAll(traps, same => same[0]);
        Timetable? timetable = deployments is null
            ? null
            : new([.. traps.Select(same => Array.ConvertAll(same, row => deployments[row]))], occasionDays, table.Name);
        double[][] byOccasion = timetable?.Effort() ?? Effort(traps);
        (double[] x, double[] y) = Locations.Coordinates(Planar.Take(firsts));
        List<Column> ofTraps = [],
            ofOccasions = [];
        foreach (Column column in covariates)
        {
            if (Covariates.ByGroup(column, traps) is { } byTrap)
            {
                ofTraps.Add(byTrap);
            }
            else if (
                occasions is not null
                && Covariates.ByOccasion(column, rows, occasions, byOccasion.Length) is { } found
            )
            {
                ofOccasions.Add(found);
            }
            else if (occasions is not null)
            {
                warnings.Add(
                    $"'{column.Name}' in {table.Name} varies by both trap and occasion, so no formula can use it."
                );
            }
        }

        var layout = new TrapLayout(Array.ConvertAll(firsts, Name), x, y, byOccasion) { Covariates = [.. ofTraps] };
        return new(table.Name, session, layout, timetable is not null || occasions is not null || effort.Length > 1)
        {
            Timetable = timetable,
            Places = table.Take(firsts),
            OccasionCovariates = [.. ofOccasions],
        };
    }

    // A trap may have a row for each occasion, or for each camera or spell if it has dates, but only one place.
    private void RefuseRepeats(int[] rows)
    {
        double[] x = table.Numbers(table.XColumn!),
            y = table.Numbers(table.YColumn!);
        HashSet<int> filled = [];
        foreach (int row in rows)
        {
            bool isRepeat = !filled.Add(occasions?[row] ?? 1) && deployments is null;
            if (isRepeat || x[row] != x[rows[0]] || y[row] != y[rows[0]])
            {
                throw Errors.BadData(
                    "DuplicateTrap",
                    $"Trap '{Name(row)}' is on {table.Where(rows[0])} and again on {table.Where(row)}. "
                        + "Remove one, or give each place its own name."
                );
            }
        }
    }

    private double[][] Effort(int[][] traps)
    {
        int occasionCount = occasions is null
            ? effort.Length
            : traps.SelectMany(rows => rows).Max(row => occasions[row]);
        double[][] byOccasion = [.. Enumerable.Range(0, occasionCount).Select(_ => new double[traps.Length])];
        for (int trap = 0; trap < traps.Length; trap++)
        {
            foreach (int row in traps[trap])
            {
                for (int column = 0; column < effort.Length; column++)
                {
                    byOccasion[(occasions?[row] ?? 1) - 1 + column][trap] = effort[column][row];
                }
            }
        }

        return byOccasion;
    }
}
