using AutoModels.Density.Capture.Detection;
using MathNet.Numerics;

namespace AutoModels.Density.Capture.Integrals;

/// <summary>
/// A session's histories as sums of terms that animals share. With λ a trap's hazard, e its effort and H the sum of eλ
/// over all traps and occasions, every detector has
///   log P(history | centre) = Σ count × log(eλ) + Σ G(z) − H,   G(z) = log((eᶻ − 1) / z),
/// where the sums run over the animal's encounters. z is eλ at a proximity detector, and the occasion's sum of eλ at a
/// multi-catch trap. Counts have no G, and have − log count! instead. An animal that learns has the H of a naive one,
/// plus a term for the occasions after its first capture and one for each trap that has caught it.
/// </summary>
internal sealed class SessionTerms
{
    /// <summary>The term that holds a naive animal's H.</summary>
    public const int Exposure = 0;
    private readonly Dictionary<int, int> afterCapture = [];
    private readonly Dictionary<int, int> afterCaptureAt = [];
    private readonly HashSet<int> binaryTerms = [];
    private readonly List<OccasionSum> occasionSums = [];

    public SessionTerms(CaptureSession session, SessionSettings settings, Detector detector, AnimalClasses classes)
    {
        Settings = settings;
        LogTerm = new int[settings.Stations.Length];
        Array.Fill(LogTerm, -1);
        Feeds = Array.ConvertAll(settings.Stations, _ => new List<Weighted>());
        NewSum(null, isSaturated: false);
        for (int station = 0; station < Feeds.Length; station++)
        {
            Feed(Exposure, station, settings.Stations[station].NaiveEffort);
        }

        if (settings.LearnsAnywhere)
        {
            AddAfterCaptures(session.Animals);
        }

        Classes = Array.ConvertAll(session.Animals, classes.Of);
        Histories = Array.ConvertAll(session.Animals, animal => History(animal, detector));
    }

    public SessionSettings Settings { get; }

    public int TermCount { get; private set; }

    /// <summary>For each station the term that holds log λ, or -1 if it detected nothing.</summary>
    public int[] LogTerm { get; }

    /// <summary>For each station, the sums that its λ goes into.</summary>
    public List<Weighted>[] Feeds { get; }

    /// <summary>The terms that are sums of hazards. Each comes after the one that it builds on.</summary>
    public List<Sum> Sums { get; } = [];

    public Weighted[][] Histories { get; }

    public int[] Classes { get; }

    /// <summary>What the histories add to the log-likelihood whatever the parameters.</summary>
    public double Constant { get; private set; }

    private double[][] Effort => Settings.Traps.Effort;

    public bool MayBe(int animal, int animalClass) =>
        Classes[animal] == animalClass || Classes[animal] == AnimalClasses.Unknown;

    // Terms are built one at a time, so only the last entry can be of the same term.
    private static void Add(List<Weighted> parts, int term, double weight)
    {
        if (parts.Count > 0 && parts[^1].Term == term)
        {
            parts[^1] = new(term, parts[^1].Weight + weight);
        }
        else if (weight != 0)
        {
            parts.Add(new(term, weight));
        }
    }

    private Weighted[] History(Animal animal, Detector detector)
    {
        List<Weighted> parts = [];
        Encounter[] firsts = animal.FirstAtEachTrap();
        foreach ((int trap, int occasion, int count) in animal.Encounters)
        {
            double effort = Effort[occasion][trap];
            Constant += (count * Math.Log(effort)) - (count > 1 ? SpecialFunctions.FactorialLn(count) : 0);
            Encounter[] earlier = Array.FindAll(firsts, first => first.Occasion < occasion);
            Experience experience =
                Array.Exists(earlier, first => first.Trap == trap) ? Experience.CaughtHere
                : earlier.Length > 0 ? Experience.CaughtElsewhere
                : Experience.Naive;
            int station = Settings.StationOf(trap, occasion, experience);
            if (LogTerm[station] < 0)
            {
                LogTerm[station] = TermCount++;
            }

            parts.Add(new(LogTerm[station], count));
            if (detector != Detector.Count)
            {
                parts.Add(new(detector == Detector.Multi ? MultiCatch(occasion, earlier) : Binary(station, effort), 1));
            }
        }

        if (Settings.LearnsAnywhere)
        {
            parts.Add(new(afterCapture[animal.FirstOccasion()], -1));
        }

        if (Settings.LearnsTraps)
        {
            parts.AddRange(firsts.Select(first => new Weighted(AfterCaptureAt(first), -1)));
        }

        parts.Sort((first, second) => first.Term - second.Term);
        List<Weighted> merged = [];
        parts.ForEach(part => Add(merged, part.Term, part.Weight));
        return [.. merged];
    }

    private int NewSum(int? basis, bool isSaturated)
    {
        Sums.Add(new(TermCount, basis, isSaturated));
        return TermCount++;
    }

    private void Feed(int term, int station, double weight) => Add(Feeds[station], term, weight);

    // Adds what an experience changes in a trap's eλ on an occasion, from the experience before it.
    private void FeedChange(int term, int trap, int occasion, Experience experience)
    {
        if (Effort[occasion][trap] is > 0 and double effort)
        {
            Feed(term, Settings.StationOf(trap, occasion, experience), effort);
            Feed(term, Settings.StationOf(trap, occasion, experience - 1), -effort);
        }
    }

    // From the last first capture back, so that each term adds only the occasions up to the next.
    private void AddAfterCaptures(Animal[] animals)
    {
        int? later = null;
        int end = Effort.Length;
        foreach (int first in animals.Select(animal => animal.FirstOccasion()).Distinct().OrderDescending())
        {
            int term = NewSum(later, isSaturated: false);
            for (int occasion = first + 1; occasion < end; occasion++)
            {
                for (int trap = 0; trap < Effort[occasion].Length; trap++)
                {
                    FeedChange(term, trap, occasion, Experience.CaughtElsewhere);
                }
            }

            afterCapture[first] = term;
            later = term;
            end = first + 1;
        }
    }

    private int AfterCaptureAt(Encounter first)
    {
        int key = (first.Trap * Effort.Length) + first.Occasion;
        if (!afterCaptureAt.TryGetValue(key, out int term))
        {
            term = NewSum(null, isSaturated: false);
            afterCaptureAt[key] = term;
            for (int occasion = first.Occasion + 1; occasion < Effort.Length; occasion++)
            {
                FeedChange(term, first.Trap, occasion, Experience.CaughtHere);
            }
        }

        return term;
    }

    // G at a proximity detector.
    private int Binary(int station, double effort)
    {
        if (Feeds[station].Find(feed => feed.Weight == effort && binaryTerms.Contains(feed.Term)) is { } shared)
        {
            return shared.Term;
        }

        int term = NewSum(null, isSaturated: true);
        binaryTerms.Add(term);
        Feed(term, station, effort);
        return term;
    }

    // G among multi-catch traps, for an animal whose earlier first captures are given.
    private int MultiCatch(int occasion, Encounter[] earlier)
    {
        Experience usual = Settings.Felt(earlier.Length > 0 ? Experience.CaughtElsewhere : Experience.Naive);
        OccasionSum shared = SumOver(occasion, usual);
        if (!Settings.LearnsTraps || earlier.Length == 0)
        {
            return shared.Saturated ??= NewSum(shared.Term, isSaturated: true);
        }

        int own = NewSum(shared.Term, isSaturated: true);
        Array.ForEach(earlier, first => FeedChange(own, first.Trap, occasion, Experience.CaughtHere));
        return own;
    }

    private OccasionSum SumOver(int occasion, Experience experience)
    {
        double[] effort = Effort[occasion];
        OccasionSum? sum = occasionSums.Find(other =>
            other.Experience == experience
            && Settings.AreAlike(occasion, other.Occasion)
            && effort.AsSpan().SequenceEqual(Effort[other.Occasion])
        );
        if (sum is null)
        {
            sum = new(NewSum(null, isSaturated: false), occasion, experience);
            occasionSums.Add(sum);
            for (int trap = 0; trap < effort.Length; trap++)
            {
                if (effort[trap] > 0)
                {
                    Feed(sum.Term, Settings.StationOf(trap, occasion, experience), effort[trap]);
                }
            }
        }

        return sum;
    }

    internal sealed record Weighted(int Term, double Weight);

    /// <param name="Basis">An earlier sum that is added to this one.</param>
    /// <param name="IsSaturated">Whether the term is G of the sum.</param>
    internal sealed record Sum(int Term, int? Basis, bool IsSaturated);

    private sealed record OccasionSum(int Term, int Occasion, Experience Experience)
    {
        public int? Saturated { get; set; }
    }
}
