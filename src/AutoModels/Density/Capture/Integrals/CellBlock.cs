using System.Runtime.CompilerServices;
using AutoModels.Density.Capture.Detection;
using AutoModels.Density.Surface;
using AutoModels.Numerics;
using static AutoModels.Density.Capture.Integrals.CellKernels;

namespace AutoModels.Density.Capture.Integrals;

/// <summary>A detection parameter that bears on a class of animal in a session.</summary>
/// <param name="Parameter">Its place among the working detection parameters.</param>
/// <param name="Factors">Its factor in each setting.</param>
internal sealed record Plane(int Parameter, bool IsOfSigma, double[] Factors);

/// <summary>
/// One thread's workspace for a session's terms over a block of cells. Everything stays in logs, so nothing underflows.
/// </summary>
/// <param name="planes">The parameters whose derivatives may be wanted.</param>
internal sealed class CellBlock(SessionTerms session, Plane[] planes)
{
    private readonly double[] x = new double[Block];
    private readonly double[] y = new double[Block];
    private readonly double[] unseen = new double[Block];
    private readonly double[] curveField = new double[3 * Block];
    private readonly double[] spareLog = new double[(1 + planes.Length) * Block];
    private readonly double[] hazard = new double[(1 + planes.Length) * Block];
    private readonly double[] history = new double[(1 + planes.Length) * Block];
    private readonly double[] terms = new double[session.TermCount * (1 + planes.Length) * Block];

    // A term that no trap reaches in this block is 0, and is neither written nor read.
    private readonly bool[] isFilled = new bool[session.TermCount];
    private int length;

    /// <summary>The number of real cells. The rest of the block is padding.</summary>
    public int Count { get; private set; }

    /// <summary>Room for a value in each cell.</summary>
    public double[] Weights { get; } = new double[Block];

    /// <summary>The field of H, the number of detections that a naive animal can expect.</summary>
    public ReadOnlySpan<double> Exposure => Term(SessionTerms.Exposure);

    /// <summary>The log of the expected number of centres whose animals are never detected.</summary>
    public ReadOnlySpan<double> Unseen => unseen;

    /// <param name="curves">One for each setting.</param>
    [MethodImpl(Vectors.Hot)]
    public void Load(DensitySurface surface, int start, DetectionCurve[] curves, bool derivatives)
    {
        Count = Math.Min(Block, surface.Counts.Length - start);
        length = derivatives ? hazard.Length : Block;
        for (int i = 0; i < Block; i++)
        {
            int cell = start + Math.Min(i, Count - 1);
            x[i] = surface.Habitat.X[cell];
            y[i] = surface.Habitat.Y[cell];
            unseen[i] = i < Count ? surface.LogCounts[cell] : -1e300;
        }

        Array.Clear(isFilled);
        Term(SessionTerms.Exposure).Clear();
        isFilled[SessionTerms.Exposure] = true;
        for (int station = 0; station < session.Feeds.Length; station++)
        {
            AddStation(station, curves);
        }

        foreach (SessionTerms.Sum sum in session.Sums)
        {
            if (sum.Basis is int basis && isFilled[basis])
            {
                AddTo(sum.Term, 1, Term(basis));
            }

            if (sum.IsSaturated && isFilled[sum.Term])
            {
                Saturate(Term(sum.Term));
            }
        }

        Vectors.AddScaled(unseen, -1, Exposure);
    }

    /// <summary>The log of the expected number of centres whose animals have this one's history.</summary>
    public ReadOnlySpan<double> History(int animal)
    {
        Unseen.CopyTo(history);
        return AddParts(animal, 0, Block);
    }

    /// <summary>The planes of its derivatives.</summary>
    public ReadOnlySpan<double> HistorySlopes(int animal)
    {
        SetScaled(history.AsSpan(Block, length - Block), -1, Exposure[Block..]);
        return AddParts(animal, Block, length - Block);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Term(int term) => terms.AsSpan(term * length, length);

    [MethodImpl(Vectors.Hot)]
    private Span<double> AddParts(int animal, int from, int count)
    {
        Span<double> sum = history.AsSpan(from, count);
        foreach (SessionTerms.Weighted part in session.Histories[animal])
        {
            if (isFilled[part.Term])
            {
                Vectors.AddScaled(sum, part.Weight, Term(part.Term)[from..]);
            }
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTo(int term, double weight, ReadOnlySpan<double> field)
    {
        if (isFilled[term])
        {
            Vectors.AddScaled(Term(term), weight, field);
        }
        else
        {
            SetScaled(Term(term), weight, field);
            isFilled[term] = true;
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void AddStation(int station, DetectionCurve[] curves)
    {
        List<SessionTerms.Weighted> feeds = session.Feeds[station];
        int logTerm = session.LogTerm[station];
        bool detected = logTerm >= 0;
        if (!detected && feeds.Count == 0)
        {
            return;
        }

        (int trap, int setting, _) = session.Settings.Stations[station];
        TrapLayout traps = session.Settings.Traps;
        DetectionCurve curve = curves[setting];
        Span<double> own = curveField.AsSpan(0, length > Block ? curveField.Length : Block);
        bool reaches = LogCurve(x, y, traps.X[trap], traps.Y[trap], curve, own);
        if (reaches)
        {
            Exp(own, 0, hazard.AsSpan(0, Block));
            if (curve.Function != DetectionFunction.HazardHalfNormal)
            {
                ProbabilityToHazard(hazard, own, detected);
            }
        }
        else if (!detected)
        {
            return;
        }

        Span<double> log = detected ? Term(logTerm) : spareLog;
        if (detected)
        {
            own[..Block].CopyTo(log);
            isFilled[logTerm] = true;
        }

        double baseSlope = length > Block ? curve.BaseSlope : 0;
        for (int at = Block; at < length; at += Block)
        {
            Plane plane = planes[(at / Block) - 1];
            double factor = plane.Factors[setting] * (plane.IsOfSigma ? 1 : baseSlope);
            Chain(own[(plane.IsOfSigma ? 2 * Block : Block)..], factor, hazard, log[at..], hazard.AsSpan(at));
        }

        for (int feed = 0; reaches && feed < feeds.Count; feed++)
        {
            AddTo(feeds[feed].Term, feeds[feed].Weight, hazard);
        }
    }
}
