using AutoModels.Density.Capture;

namespace AutoModels.Density.Reading;

/// <summary>The traps that a file gives for one session, or for all if it names none.</summary>
/// <param name="ByOccasion">False if the layout has one row of effort, which holds on every occasion.</param>
internal sealed record TrapSheet(string Source, string? Session, TrapLayout Traps, bool ByOccasion)
{
    public static TrapSheet[] Of(CaptureHistory history) =>
        Array.ConvertAll(history.State.Sessions, session => new TrapSheet(
            history.Name,
            session.Name,
            session.Traps,
            true
        ));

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
