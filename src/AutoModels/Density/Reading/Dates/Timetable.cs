namespace AutoModels.Density.Reading.Dates;

/// <summary>One session's occasions, which run from the midnight before its first camera was set up.</summary>
internal sealed class Timetable
{
    private readonly Spell[][] running;

    /// <param name="deployments">Each trap's. A trap with several cameras runs while any of them does.</param>
    public Timetable(Deployment[][] deployments, double occasionDays, string source)
    {
        Deployments = deployments;
        OccasionDays = occasionDays;
        running = Array.ConvertAll(deployments, trap => Merged(trap.SelectMany(camera => camera.Running)));
        Deployment first = deployments.SelectMany(trap => trap).MinBy(camera => camera.SetUp.Day)!;
        Deployment last = deployments.SelectMany(trap => trap).MaxBy(camera => camera.Retrieval.Likeliest)!;
        Start = first.SetUp.Day;
        OccasionCount = Counted(
            Math.Ceiling(Elapsed(Start, last.Retrieval.Likeliest, occasionDays)),
            $"The dates of {source}, from {first.SetUp} ({first.Where}) to {last.Retrieval} ({last.Where}),"
        );
    }

    public Deployment[][] Deployments { get; }

    public DateTime Start { get; }

    public double OccasionDays { get; }

    public int OccasionCount { get; }

    /// <summary>
    /// The occasions from a start to a time. Rounding keeps a border from falling in the earlier one.
    /// </summary>
    public static double Elapsed(DateTime start, DateTime time, double occasionDays) =>
        Math.Round((time - start).TotalDays / occasionDays, 9);

    /// <param name="dates">The subject of the error's sentence.</param>
    public static int Counted(double occasions, string dates) =>
        occasions <= FieldColumns.MostOccasions
            ? Math.Max(1, (int)occasions)
            : throw Errors.OverLimit(
                "InvalidOccasion",
                $"{dates} make more than the limit of {Phrase.Count(FieldColumns.MostOccasions, "occasion")}. "
                    + "Correct the date that is wrong, or raise -OccasionLength."
            );

    /// <summary>For each occasion, the days that each trap ran.</summary>
    public double[][] Effort()
    {
        double[][] effort = [.. Enumerable.Range(0, OccasionCount).Select(_ => new double[running.Length])];
        for (int trap = 0; trap < running.Length; trap++)
        {
            foreach (Spell spell in running[trap])
            {
                double from = Math.Round((spell.From - Start).TotalDays, 9);
                double to = Math.Round((spell.To - Start).TotalDays, 9);
                for (int occasion = Holding(spell.From); occasion <= Holding(spell.To); occasion++)
                {
                    double days = Math.Min(to, (occasion + 1) * OccasionDays) - Math.Max(from, occasion * OccasionDays);
                    effort[occasion][trap] += Math.Max(0, Math.Round(days, 9));
                }
            }
        }

        return effort;
    }

    /// <summary>
    /// A record's occasion from 0. One from the morning of a set-up day, which counts from noon, goes with noon.
    /// </summary>
    public int OccasionOf(int trap, Moment moment)
    {
        DateTime time = moment.Likeliest;
        DateTime Nearest(Spell spell) =>
            time < spell.From ? spell.From
            : time < spell.To ? time
            : spell.To.AddSeconds(-1);
        return Holding(running[trap].Select(Nearest).DefaultIfEmpty(time).MinBy(near => (near - time).Duration()));
    }

    /// <summary>The longest spell between the first and last dates in which no trap ran, or null.</summary>
    public Spell? LongestPause()
    {
        Spell[] any = Merged(running.SelectMany(trap => trap));
        return any.Zip(any.Skip(1), (before, after) => new Spell(before.To, after.From))
            .MaxBy(gap => gap.To - gap.From);
    }

    private static Spell[] Merged(IEnumerable<Spell> spells)
    {
        List<Spell> merged = [];
        foreach (Spell spell in spells.OrderBy(spell => spell.From))
        {
            if (merged.Count == 0 || merged[^1].To < spell.From)
            {
                merged.Add(spell);
            }
            else if (merged[^1].To < spell.To)
            {
                merged[^1] = merged[^1] with { To = spell.To };
            }
        }

        return [.. merged];
    }

    private int Holding(DateTime time) => Math.Clamp((int)Elapsed(Start, time, OccasionDays), 0, OccasionCount - 1);
}
