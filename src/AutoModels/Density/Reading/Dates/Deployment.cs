using System.Globalization;
using System.Text.RegularExpressions;
using AutoModels.Data;
using AutoModels.Data.Columns;

namespace AutoModels.Density.Reading.Dates;

/// <summary>
/// One row of a station table, by the rules of camtrapR's cameraOperation: a camera that has dates without times is
/// set up and retrieved at noon, and its problems take their first and last days whole.
/// </summary>
/// <param name="Where">The row's place in its file.</param>
internal sealed partial record Deployment(string Where, Moment SetUp, Moment Retrieval, Deployment.Problem[] Problems)
{
    private static readonly string[] SetUpNames =
    [
        .. Dated("setup", "deployment", "deploy", "deployed", "start", "set", "installation", "installed"),
        "deploymentstart",
    ];

    private static readonly string[] RetrievalNames =
    [
        .. Dated("retrieval", "retrieved", "end", "stop", "removal", "removed", "collection", "collected"),
        "deploymentend",
    ];

    /// <summary>The spells that count as effort.</summary>
    public IEnumerable<Spell> Running => LessProblems(new(SetUp.Likeliest, Retrieval.Likeliest));

    /// <summary>The columns that give a table's deployments: set-up, retrieval, then each problem's two.</summary>
    public static Column[] Columns(SpatialData table)
    {
        Column? Find(string[] names) =>
            names
                .SelectMany(name => table.Columns.Where(column => FieldColumns.Key(column.Name) == name))
                .FirstOrDefault(column => FieldColumns.Key(column.Name) == names[0] || DateColumns.HoldsDates(column));
        return Find(SetUpNames) is { } setUp && Find(RetrievalNames) is { } retrieval
            ? [setUp, retrieval, .. ProblemColumns(table)]
            : [];
    }

    /// <summary>Each row's deployment.</summary>
    public static Deployment[] Of(SpatialData table, Column[] columns, CultureInfo? culture)
    {
        var dates = new DateColumns(table, columns, culture);
        Moment?[][] moments = Array.ConvertAll(columns, dates.Moments);
        (Moment From, Moment To) Pair(int first, int row)
        {
            Moment from = moments[first][row] ?? throw FieldColumns.Empty(table, columns[first], row);
            Moment to = moments[first + 1][row] ?? throw FieldColumns.Empty(table, columns[first + 1], row);
            return from.Possible.From < to.Possible.To
                ? (from, to)
                : throw Errors.BadData(
                    "InvalidEffort",
                    $"On {table.Where(row)}, '{columns[first + 1].Name}' ({to}) is before "
                        + $"'{columns[first].Name}' ({from}). Correct one of them."
                );
        }

        Deployment At(int row)
        {
            (Moment setUp, Moment retrieval) = Pair(0, row);
            List<Problem> problems = [];
            for (int first = 2; first < columns.Length; first += 2)
            {
                if ((moments[first][row] ?? moments[first + 1][row]) is not null)
                {
                    (Moment from, Moment to) = Pair(first, row);
                    problems.Add(new(from, to));
                }
            }

            return new Deployment(table.Where(row), setUp, retrieval, [.. problems]).Checked();
        }

        return [.. Enumerable.Range(0, table.SiteCount).Select(At)];
    }

    /// <summary>
    /// Whether the camera could have made a record, which it can at any hour of its first and last days.
    /// </summary>
    public bool CouldRecord(Moment moment) => LessProblems(Widest).Any(moment.Possible.Meets);

    public override string ToString() =>
        $"from {SetUp} to {Retrieval}"
        + string.Concat(Problems.Select(problem => $", but not from {problem.From} to {problem.To}"))
        + $" ({Where})";

    private Spell Widest => new(SetUp.Possible.From, Retrieval.Possible.To);

    private static IEnumerable<string> Dated(params string[] events) =>
        events.SelectMany(name => new[] { name + "date", name + "datetime", "date" + name, name, name + "time" });

    private static IEnumerable<Column> ProblemColumns(SpatialData table)
    {
        var ends = table
            .Columns.Select(column => (Column: column, Name: ProblemName().Match(FieldColumns.Key(column.Name))))
            .Where(end => end.Name.Success);
        foreach (var problem in ends.GroupBy(end => end.Name.Groups["number"].Value))
        {
            Column[] from = [.. problem.Where(end => end.Name.Groups["from"].Success).Select(end => end.Column)];
            Column[] to = [.. problem.Select(end => end.Column).Except(from)];
            if (from.Length != 1 || to.Length != 1)
            {
                throw Errors.BadData(
                    "InvalidEffort",
                    $"{table.Name} has {Phrase.Quoted(problem.Select(end => end.Column.Name))}. "
                        + "Give each problem two columns, such as 'Problem1_from' and 'Problem1_to'."
                );
            }

            yield return from[0];
            yield return to[0];
        }
    }

    // A shapefile cuts names to ten letters, which leaves 'Problem1_f' and 'Problem1_t'.
    [GeneratedRegex("^problem(?<number>[0-9]*)((?<from>from|f|start)|to|t|end)$")]
    private static partial Regex ProblemName();

    private Deployment Checked() =>
        Array.Find(Problems, problem => !problem.Spell.Meets(Widest)) is not { } stray
            ? this
            : throw Errors.BadData(
                "InvalidEffort",
                $"The problem from {stray.From} to {stray.To}, on {Where}, is outside that camera's dates, "
                    + $"{SetUp} to {Retrieval}. Correct one of them."
            );

    private IEnumerable<Spell> LessProblems(Spell whole)
    {
        IEnumerable<Spell> spells = whole.From < whole.To ? [whole] : [];
        return Problems.Aggregate(spells, (left, problem) => left.SelectMany(spell => spell.Without(problem.Spell)));
    }

    internal sealed record Problem(Moment From, Moment To)
    {
        /// <summary>A record at the very start or end is the camera's last or first, so both are left out.</summary>
        public Spell Spell =>
            new(From.Clock is null ? From.Day : From.Possible.To, To.Clock is null ? To.Possible.To : To.Likeliest);
    }
}
