using MathNet.Numerics;

namespace AutoModels.Density.Capture.Integrals;

/// <summary>
/// A session's histories as sums of terms that animals share. With λ a trap's hazard, e its effort and H the sum of eλ
/// over all traps and occasions, every detector has
///   log P(history | centre) = Σ count × log(eλ) + Σ G(z) − H,   G(z) = log((eᶻ − 1) / z),
/// where the sums run over the animal's encounters. z is eλ at a proximity detector, and the occasion's sum of eλ at a
/// multi-catch trap. Counts have no G, and have − log count! instead.
/// </summary>
internal sealed class SessionTerms
{
    public SessionTerms(CaptureSession session, Detector detector, AnimalClasses classes)
    {
        Traps = session.Traps;
        TotalEffort = Traps.TotalEffort();
        LogTerm = new int[TotalEffort.Length];
        Array.Fill(LogTerm, -1);
        TrapSaturations = new List<Saturation>?[TotalEffort.Length];
        Classes = Array.ConvertAll(session.Animals, classes.Of);
        Histories = new Weighted[session.Animals.Length][];
        for (int animal = 0; animal < Histories.Length; animal++)
        {
            Dictionary<int, int> counts = [];
            foreach ((int trap, int occasion, int count) in session.Animals[animal].Encounters)
            {
                double effort = Traps.Effort[occasion][trap];
                Constant += (count * Math.Log(effort)) - (count > 1 ? SpecialFunctions.FactorialLn(count) : 0);
                int term = LogTerm[trap] = LogTerm[trap] < 0 ? TermCount++ : LogTerm[trap];
                counts[term] = counts.GetValueOrDefault(term) + count;
                if (detector != Detector.Count)
                {
                    term =
                        detector == Detector.Proximity
                            ? Shared(TrapSaturations[trap] ??= [], [effort])
                            : Shared(OccasionSaturations, Traps.Effort[occasion]);
                    counts[term] = counts.GetValueOrDefault(term) + 1;
                }
            }

            Histories[animal] = [.. counts.Keys.Select(term => new Weighted(term, counts[term]))];
        }
    }

    public TrapLayout Traps { get; }

    public double[] TotalEffort { get; }

    public int TermCount { get; private set; }

    /// <summary>For each trap the term that holds log λ, or -1 if it detected nothing.</summary>
    public int[] LogTerm { get; }

    /// <summary>For each proximity detector, a G term for each effort with which it detected something.</summary>
    public List<Saturation>?[] TrapSaturations { get; }

    /// <summary>For multi-catch traps, a G term for each pattern of effort under which something was caught.</summary>
    public List<Saturation> OccasionSaturations { get; } = [];

    public Weighted[][] Histories { get; }

    public int[] Classes { get; }

    /// <summary>What the histories add to the log-likelihood whatever the parameters.</summary>
    public double Constant { get; }

    public bool MayBe(int animal, int animalClass) =>
        Classes[animal] == animalClass || Classes[animal] == AnimalClasses.Unknown;

    private int Shared(List<Saturation> known, double[] effort)
    {
        if (known.Find(other => other.Effort.AsSpan().SequenceEqual(effort)) is not { } term)
        {
            known.Add(term = new(TermCount++, effort));
        }

        return term.Term;
    }

    internal sealed record Weighted(int Term, double Count);

    internal sealed record Saturation(int Term, double[] Effort);
}
