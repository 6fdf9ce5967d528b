using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Density.Capture;
using AutoModels.Density.Reading.Captures;
using AutoModels.Density.Reading.Dates;

namespace AutoModels.Density.Reading;

/// <summary>The traps that a file gives for one session, or for all if it names none.</summary>
/// <param name="ByOccasion">False if the layout has one row of effort, which holds on every occasion.</param>
internal sealed record TrapSheet(string Source, string? Session, TrapLayout Traps, bool ByOccasion)
{
    private readonly Dictionary<string, int> numbers = Traps
        .Names.Index()
        .ToDictionary(trap => trap.Item, trap => trap.Index);

    /// <summary>The occasions, if the effort came from dates.</summary>
    public Timetable? Timetable { get; init; }

    /// <summary>A row for each trap, with its coordinates as the file gave them.</summary>
    public SpatialData? Places { get; init; }

    /// <summary>Columns with one value, for the whole session.</summary>
    public Column[] Covariates { get; init; } = [];

    /// <summary>Columns with a value for each occasion.</summary>
    public Column[] OccasionCovariates { get; init; } = [];

    public static TrapSheet[] Of(CaptureHistory history) =>
        Array.ConvertAll(history.State.Sessions, session => new TrapSheet(
            history.Name,
            session.Name,
            session.Traps,
            ByOccasion: true
        )
        {
            Covariates = session.Covariates,
            OccasionCovariates = session.OccasionCovariates,
        });

    /// <summary>The number from 0 of a capture's trap.</summary>
    public int TrapOf(CaptureRecords records, int row) =>
        numbers.TryGetValue(records.Trap(row), out int trap)
            ? trap
            : throw Errors.BadData(
                "UnknownTrap",
                $"Trap '{records.Trap(row)}', on {records.Table.Where(row)}, is not in "
                    + $"{Source}{(records.Session(row) is { } session ? $" for session '{session}'" : "")}. "
                    + Spelling.Suggest(records.Trap(row), Traps.Names)
            );

    /// <param name="given">The user's number of occasions.</param>
    /// <param name="otherwise">The number to take when neither the user nor the file gives one.</param>
    public TrapLayout Over(int? given, int otherwise) =>
        !ByOccasion ? Traps with { Effort = [.. Enumerable.Repeat(Traps.Effort[0], given ?? otherwise)] }
        : given is null || given == Traps.Effort.Length ? Traps
        : throw Errors.Conflict(
            $"-Occasions is {given}, but {Source} gives effort for {Phrase.Count(Traps.Effort.Length, "occasion")}. "
                + "Leave -Occasions out."
        );

    /// <summary>The layout in which each trap's effort is its number of occasions, if that is what it can be.</summary>
    public TrapLayout? EffortAsOccasions() =>
        !ByOccasion
        && Traps.Effort[0].All(double.IsInteger)
        && Traps.Effort[0].Max() is >= 1 and <= FieldColumns.MostOccasions and var most
            ? Traps with
            {
                Effort =
                [
                    .. Enumerable
                        .Range(0, (int)most)
                        .Select(occasion => Array.ConvertAll(Traps.Effort[0], nights => occasion < nights ? 1.0 : 0)),
                ],
            }
            : null;
}
