using AutoModels.Data;
using AutoModels.Density.Capture;

namespace AutoModels.Density.Reading.Captures;

/// <summary>Turns one session's rows into encounters, and refuses those that the traps could not have made.</summary>
internal sealed class SessionBuilder
{
    private readonly CaptureRecords records;
    private readonly Detector detector;
    private readonly TrapSheet sheet;

    /// <param name="rows">The session's rows.</param>
    public SessionBuilder(CaptureRecords records, Detector detector, int[] rows, TrapSheet sheet, int? occasionCount)
    {
        this.records = records;
        this.detector = detector;
        this.sheet = sheet;
        int lastOccasion = rows.Select(row => records.Occasions?[row] ?? 1).Append(1).Max();
        TrapLayout traps =
            detector == Detector.Proximity
            && records is { Occasions: null, Counts: not null }
            && occasionCount is null
            && sheet.EffortAsOccasions() is { } binomial
                ? binomial
                : sheet.Over(occasionCount, lastOccasion);
        EffortLooksTotal = !sheet.ByOccasion && traps.Effort.Length > 2 && traps.Effort[0].Max() >= traps.Effort.Length;

        // Counts with no occasion are totals, and a Poisson total depends on the total effort alone.
        Traps =
            records.Occasions is null && detector == Detector.Count
                ? traps with
                {
                    Effort = [traps.TotalEffort()],
                }
                : traps;
    }

    public TrapLayout Traps { get; }

    /// <summary>Whether effort that was applied on every occasion is as large as a total over them would be.</summary>
    public bool EffortLooksTotal { get; }

    /// <summary>The rows that repeat a detection, where the detector records only one.</summary>
    public List<int> Repeats { get; } = [];

    private SpatialData Table => records.Table;

    /// <param name="rows">One animal's rows.</param>
    public Encounter[] Encounters(int[] rows)
    {
        Dictionary<(int Trap, int Occasion), int> counts = [];
        Dictionary<int, int> rowOnOccasion = [];
        foreach (int row in rows)
        {
            int trap = sheet.TrapOf(records, row),
                count = records.Counts?[row] ?? 1;
            if (count > 0 && records.Occasions is null && detector == Detector.Proximity)
            {
                SpreadOverOccasions(row, trap, count, counts);
            }
            else if (count > 0)
            {
                int occasion = OccasionOf(row, trap);
                if (
                    detector == Detector.Multi
                    && !rowOnOccasion.TryAdd(occasion, row)
                    && sheet.TrapOf(records, rowOnOccasion[occasion]) != trap
                )
                {
                    throw Errors.BadData(
                        "CaughtTwice",
                        $"Animal '{records.Animal(row)}' is in two traps on occasion {occasion + 1}: "
                            + $"{Table.Where(rowOnOccasion[occasion])} and {Table.Where(row)}. "
                            + "A multi-catch trap holds it until the next occasion. Correct one, "
                            + "or use -Detector Proximity."
                    );
                }

                count += counts.GetValueOrDefault((trap, occasion));
                counts[(trap, occasion)] = detector == Detector.Count ? count : 1;
                if (detector != Detector.Count && count > 1 && !records.AreTimed)
                {
                    Repeats.Add(row);
                }
            }
        }

        return [.. counts.Select(entry => new Encounter(entry.Key.Trap, entry.Key.Occasion, entry.Value))];
    }

    private int OccasionOf(int row, int trap)
    {
        int occasion = (records.Occasions?[row] ?? 1) - 1;
        if (occasion >= Traps.Effort.Length)
        {
            throw Errors.BadData(
                "InvalidOccasion",
                $"The capture on {Table.Where(row)} is on occasion {occasion + 1}, "
                    + $"but there are only {Traps.Effort.Length}. "
                    + $"Correct it, or the number that -Occasions or {sheet.Source} gives."
            );
        }

        return Traps.Effort[occasion][trap] > 0
            ? occasion
            : throw NoEffort(row, records.Occasions is null ? "" : $" on occasion {occasion + 1}");
    }

    // With no occasions, a proximity count is the number of occasions with a detection. Which they were does not matter
    // if the effort was even.
    private void SpreadOverOccasions(int row, int trap, int count, Dictionary<(int Trap, int Occasion), int> counts)
    {
        int[] set = [.. Enumerable.Range(0, Traps.Effort.Length).Where(occasion => Traps.Effort[occasion][trap] > 0)];
        if (set.Length == 0)
        {
            throw NoEffort(row, "");
        }

        if (set.Any(occasion => Traps.Effort[occasion][trap] != Traps.Effort[set[0]][trap]))
        {
            throw Errors.BadData(
                "NoOccasions",
                $"The effort at trap '{records.Trap(row)}' varies, "
                    + $"so the capture on {Table.Where(row)} needs its occasion. Add a column named 'occasion'."
            );
        }

        int[] free = [.. set.Where(occasion => !counts.ContainsKey((trap, occasion))).Take(count)];
        if (free.Length < count)
        {
            throw Errors.BadData(
                "InvalidCount",
                $"By {Table.Where(row)}, animal '{records.Animal(row)}' has more detections at trap "
                    + $"'{records.Trap(row)}' than a proximity detector can make on "
                    + $"{Phrase.Count(set.Length, "occasion")}. "
                    + "Give -Occasions, add a column named 'occasion', or use -Detector Count."
            );
        }

        Array.ForEach(free, occasion => counts[(trap, occasion)] = 1);
    }

    private AutoModelsException NoEffort(int row, string when) =>
        Errors.BadData(
            "CaptureWithoutEffort",
            $"The capture on {Table.Where(row)} is at trap '{records.Trap(row)}', "
                + $"which has no effort{when} in {sheet.Source}. Correct the capture or the effort."
        );
}
