using AutoModels.Fitting.Capabilities;

namespace AutoModels.Density.Capture.Simulation;

/// <summary>The statistics by which a model of captures is checked. Each answers to one kind of fault.</summary>
internal sealed class CaptureStatistics
{
    private static readonly Statistic[] All =
    [
        new(
            new(
                "Rate of recapture at the same trap",
                "Animals return to traps that have caught them. Put bk in -DetectionFormula.",
                "Animals avoid traps that have caught them. Put bk in -DetectionFormula."
            ),
            NeedsOccasions: true,
            sessions => Animals(sessions).Sum(Returns) / Math.Max(1e-300, sessions.Sum(EffortAfterCaptures))
        ),
        new(
            new(
                "Mean occasion of first capture",
                "New animals keep coming late, as when a first capture makes the next more likely. "
                    + "Put b, bk or occasion in -DetectionFormula.",
                "Few new animals come late, as when a first capture makes the next less likely. "
                    + "Put b or occasion in -DetectionFormula."
            ),
            NeedsOccasions: true,
            sessions => Animals(sessions).Average(animal => animal.FirstOccasion() + 1.0)
        ),
        new(
            new("Unevenness among occasions", "Detection varies with time. Put occasion, or b, in -DetectionFormula."),
            NeedsOccasions: true,
            sessions =>
                sessions.Sum(session =>
                    Unevenness(session, at => at.Occasion, Array.ConvertAll(session.Traps.Effort, each => each.Sum()))
                )
        ),
        new(
            new(
                "Unevenness among traps",
                "Some traps catch more than the model allows. Put bk or a covariate of the traps in "
                    + "-DetectionFormula, or one of the habitat in the density formula."
            ),
            NeedsOccasions: false,
            sessions => sessions.Sum(session => Unevenness(session, at => at.Trap, session.Traps.TotalEffort()))
        ),
        new(
            new(
                "Animals detected only once",
                "Animals differ in how easily they are caught, which makes the density too low. "
                    + "Put b, bk or a trait such as sex in -DetectionFormula or -SigmaFormula."
            ),
            NeedsOccasions: false,
            sessions => Animals(sessions).Count(animal => animal.Encounters is [{ Count: 1 }])
        ),
    ];

    private readonly Statistic[] used;

    private CaptureStatistics(Statistic[] used) => this.used = used;

    public Discrepancy[] Discrepancies => Array.ConvertAll(used, statistic => statistic.Discrepancy);

    /// <summary>Those that have a meaning for a study.</summary>
    public static CaptureStatistics For(CaptureHistory history)
    {
        bool hasOccasions = history.OccasionCount > 1 && !history.State.HasTotalsOnly;
        return new(Array.FindAll(All, statistic => hasOccasions || !statistic.NeedsOccasions));
    }

    public double[] Of(CaptureHistory history) =>
        Array.ConvertAll(used, statistic => statistic.Value(history.State.Sessions));

    private static IEnumerable<Animal> Animals(CaptureSession[] sessions) =>
        sessions.SelectMany(session => session.Animals);

    // Detections at a trap that caught the animal on an earlier occasion.
    private static double Returns(Animal animal) =>
        animal.Encounters.Except(animal.FirstAtEachTrap()).Sum(encounter => (double)encounter.Count);

    // The effort with which traps awaited the animals that they had caught.
    private static double EffortAfterCaptures(CaptureSession session) =>
        session
            .Animals.SelectMany(animal => animal.FirstAtEachTrap())
            .Sum(first => session.Traps.Effort.Skip(first.Occasion + 1).Sum(occasion => occasion[first.Trap]));

    // The Freeman-Tukey distance of the detections from a spread in proportion to effort.
    private static double Unevenness(CaptureSession session, Func<Encounter, int> place, double[] effort)
    {
        double[] counts = new double[effort.Length];
        foreach (Encounter encounter in Animals([session]).SelectMany(animal => animal.Encounters))
        {
            counts[place(encounter)] += encounter.Count;
        }

        double rate = counts.Sum() / effort.Sum();
        return 4 * counts.Zip(effort, (count, own) => Math.Pow(Math.Sqrt(count) - Math.Sqrt(rate * own), 2)).Sum();
    }

    private sealed record Statistic(Discrepancy Discrepancy, bool NeedsOccasions, Func<CaptureSession[], double> Value);
}
