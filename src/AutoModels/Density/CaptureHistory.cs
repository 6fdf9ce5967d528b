using AutoModels.Data;
using AutoModels.Data.Projections;
using AutoModels.Density.Capture;
using AutoModels.Density.Reading;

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

    /// <summary>Whether the captures had neither occasions nor dates, so that their order is unknown.</summary>
    public bool HasTotalsOnly { get; init; }

    /// <summary>The system of the traps' coordinates, if it is known.</summary>
    public CoordinateSystem? Crs { get; init; }

    public LengthUnit? Unit { get; init; }

    /// <summary>Whether the traps were given in degrees.</summary>
    public bool WasProjected { get; init; }

    /// <summary>The length of an occasion, if the effort is days between dates.</summary>
    public double? OccasionDays { get; init; }

    /// <summary>That of the captures' table, which passes to the study's fits.</summary>
    public string? Label { get; init; }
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

    /// <summary>The system of the traps' coordinates, if it is known.</summary>
    public string? Crs => State.Crs?.ToString();

    public string[] Warnings => [.. State.Warnings];

    /// <summary>One row for each animal, trap and occasion with a detection.</summary>
    public SpatialData Captures => HistoryTables.Captures(this);

    /// <summary>One row for each trap in each session, with its effort on each occasion and its covariates.</summary>
    public SpatialData Traps => HistoryTables.Traps(this);

    internal CaptureHistoryState State { get; }

    internal string Name => Phrase.Source(Source);

    /// <summary>The text that typing the history prints.</summary>
    public string ToSummary() =>
        new Summary($"Capture history: {Name}")
            .Add(Detail.Optional("Label", State.Label))
            .Add(Details())
            .Add(Detail.Optional("Traits", State.TraitNames.Length == 0 ? null : Phrase.List(State.TraitNames)))
            .Add(Detail.Optional("Covariates", CovariateNames() is [_, ..] names ? Phrase.List(names) : null))
            .Add(
                Detail.Optional(
                    "True N",
                    TrueN is null ? null : $"{Phrase.List(TrueN.Select(count => Phrase.Whole(count)))} (seed {Seed})"
                )
            )
            .AddWarnings(Warnings)
            .ToString();

    public override string ToString() =>
        Labels.Prefixed(State.Label, $"{Name} ({Phrase.Count(AnimalCount, "animal")})");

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
            .. Detail.Optional(
                "Effort",
                State.OccasionDays is double days
                    ? $"days, on occasions of {Phrase.Number(days)} day{(days == 1 ? "" : "s")}"
                    : null
            ),
            .. Detail.Optional(
                "Projected",
                State.WasProjected ? $"from degrees to {State.Crs!.Title} ({State.Crs.Name})" : null
            ),
        ];

    private string[] CovariateNames() =>
        [
            .. State
                .Sessions.SelectMany(session =>
                    session.Traps.Covariates.Concat(session.OccasionCovariates).Concat(session.Covariates)
                )
                .Select(column => column.Name)
                .Distinct(),
        ];
}
