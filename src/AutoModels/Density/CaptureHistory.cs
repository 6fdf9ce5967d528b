using AutoModels.Data;
using AutoModels.Data.Tables;
using AutoModels.Density.Capture;

namespace AutoModels.Density;

/// <param name="TraitNames">The columns that hold one value for each animal, such as sex.</param>
internal sealed record CaptureHistoryState(
    string Source,
    Detector Detector,
    string[] TraitNames,
    CaptureSession[] Sessions
)
{
    public string[] Warnings { get; init; } = [];

    public long? Seed { get; init; }

    /// <summary>In a simulated study, each session's number of activity centres.</summary>
    public int[]? TrueN { get; init; }
}

/// <summary>Which animals were detected at which traps, with the traps and their effort.</summary>
public sealed class CaptureHistory : IHasWarnings
{
    internal CaptureHistory(CaptureHistoryState state) => State = state;

    public string Source => State.Source;

    public Detector Detector => State.Detector;

    public int SessionCount => State.Sessions.Length;

    /// <summary>An animal counts once in each session that detected it.</summary>
    public int AnimalCount => State.Sessions.Sum(session => session.Animals.Length);

    public long DetectionCount =>
        State.Sessions.Sum(session =>
            session.Animals.Sum(animal => animal.Encounters.Sum(encounter => (long)encounter.Count))
        );

    /// <summary>The animals that were detected at more than one place.</summary>
    public int MovedCount => State.Sessions.Sum(session => session.Animals.Count(session.Moved));

    /// <summary>The number of traps in the session that had most.</summary>
    public int TrapCount => State.Sessions.Max(session => session.Traps.Names.Length);

    /// <summary>The number of occasions in the longest session.</summary>
    public int OccasionCount => State.Sessions.Max(session => session.Traps.Effort.Length);

    /// <summary>For a simulated study, the number of activity centres in the mask in each session.</summary>
    public int[]? TrueN => State.TrueN;

    public long? Seed => State.Seed;

    public string[] Warnings => [.. State.Warnings];

    /// <summary>One row for each animal, trap and occasion with a detection.</summary>
    public SpatialData Captures
    {
        get
        {
            var rows = State
                .Sessions.SelectMany(session =>
                    session.Animals.SelectMany(animal =>
                        animal.Encounters.Select(encounter => (session, animal, encounter))
                    )
                )
                .ToArray();
            return new(
                $"captures of {Name}",
                [
                    .. SessionColumn(rows.Select(row => row.session)),
                    Column.OfTexts("animal", [.. rows.Select(row => row.animal.Name)]),
                    Column.OfTexts("trap", [.. rows.Select(row => row.session.Traps.Names[row.encounter.Trap])]),
                    Column.OfNumbers("occasion", [.. rows.Select(row => row.encounter.Occasion + 1.0)]),
                    Column.OfNumbers("count", [.. rows.Select(row => (double)row.encounter.Count)]),
                    .. State.TraitNames.Select(
                        (name, trait) => Column.OfTexts(name, [.. rows.Select(row => row.animal.Traits[trait])])
                    ),
                ],
                new()
            );
        }
    }

    /// <summary>One row for each trap in each session, with its effort on each occasion.</summary>
    public SpatialData Traps
    {
        get
        {
            var rows = State
                .Sessions.SelectMany(session => session.Traps.Names.Select((_, trap) => (session, trap)))
                .ToArray();
            return new(
                $"traps of {Name}",
                [
                    .. SessionColumn(rows.Select(row => row.session)),
                    Column.OfTexts("trap", [.. rows.Select(row => row.session.Traps.Names[row.trap])]),
                    Column.OfNumbers("x", [.. rows.Select(row => row.session.Traps.X[row.trap])]),
                    Column.OfNumbers("y", [.. rows.Select(row => row.session.Traps.Y[row.trap])]),
                    .. Enumerable
                        .Range(0, OccasionCount)
                        .Select(occasion =>
                            Column.OfNumbers(
                                $"effort{occasion + 1}",
                                [
                                    .. rows.Select(row =>
                                        row.session.Traps.Effort.ElementAtOrDefault(occasion)?[row.trap] ?? 0
                                    ),
                                ]
                            )
                        ),
                ],
                new("x", "y")
            );
        }
    }

    internal CaptureHistoryState State { get; }

    internal string Name => Phrase.Source(Source);

    /// <summary>The text that typing the history prints.</summary>
    public string ToSummary() =>
        new Summary($"Capture history: {Name}")
            .Add(Details())
            .Add(Detail.Optional("Traits", State.TraitNames.Length == 0 ? null : Phrase.List(State.TraitNames)))
            .Add(
                Detail.Optional(
                    "True N",
                    TrueN is null ? null : $"{Phrase.List(TrueN.Select(count => Phrase.Whole(count)))} (seed {Seed})"
                )
            )
            .AddWarnings(Warnings)
            .ToString();

    public override string ToString() => $"{Name} ({Phrase.Count(AnimalCount, "animal")})";

    /// <summary>Every session's trap locations.</summary>
    internal (double[] X, double[] Y) TrapLocations() =>
        (
            [.. State.Sessions.SelectMany(session => session.Traps.X)],
            [.. State.Sessions.SelectMany(session => session.Traps.Y)]
        );

    internal static Detail DescribeTraps(Detector detector, CaptureSession[] sessions)
    {
        string traps = Phrase.Count(sessions.Max(session => session.Traps.Names.Length), $"{detector} detector");
        string occasions = Phrase.Count(sessions.Max(session => session.Traps.Effort.Length), "occasion");
        string effort = Phrase.Number(sessions.Sum(session => session.Traps.TotalEffort().Sum()), 6);
        return new(
            "Traps",
            $"{(sessions.Length > 1 ? $"{sessions.Length} sessions, of up to " : "")}{traps} on {occasions}; "
                + $"total effort {effort}"
        );
    }

    internal Detail[] Details() =>
        [
            new(
                "Captures",
                $"{Phrase.Count(DetectionCount, "detection")} of {Phrase.Count(AnimalCount, "animal")}, "
                    + $"{Phrase.Whole(MovedCount)} of them at two or more traps"
            ),
            DescribeTraps(Detector, State.Sessions),
        ];

    private Column[] SessionColumn(IEnumerable<CaptureSession> sessions) =>
        SessionCount > 1 ? [Column.OfTexts("session", [.. sessions.Select(session => session.Name)])] : [];
}
