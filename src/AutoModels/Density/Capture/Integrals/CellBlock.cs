using System.Runtime.CompilerServices;
using AutoModels.Density.Surface;
using AutoModels.Numerics;
using static AutoModels.Density.Capture.Integrals.CellKernels;

namespace AutoModels.Density.Capture.Integrals;

/// <summary>
/// One thread's workspace for a session's terms over a block of cells. Everything stays in logs, so nothing underflows.
/// </summary>
internal sealed class CellBlock(SessionTerms session)
{
    private const int Field = 3 * Block;
    private readonly double[] x = new double[Block],
        y = new double[Block],
        terms = new double[session.TermCount * Field];
    private readonly double[] spareLog = new double[Field],
        hazard = new double[Field],
        exposure = new double[Field],
        unseen = new double[Field],
        history = new double[Field];
    private int length;

    /// <summary>The number of real cells. The rest of the block is padding.</summary>
    public int Count { get; private set; }

    /// <summary>Room for a value in each cell.</summary>
    public double[] Weights { get; } = new double[Block];

    /// <summary>The field of H, the expected number of detections.</summary>
    public ReadOnlySpan<double> Exposure => exposure.AsSpan(0, length);

    /// <summary>The field of the log of the expected number of centres whose animals are never detected.</summary>
    public ReadOnlySpan<double> Unseen => unseen.AsSpan(0, length);

    [MethodImpl(Vectors.Hot)]
    public void Load(DensitySurface surface, int start, DetectionCurve curve, bool derivatives)
    {
        (Count, length) = (Math.Min(Block, surface.Counts.Length - start), derivatives ? Field : Block);
        for (int i = 0; i < Block; i++)
        {
            int cell = start + Math.Min(i, Count - 1);
            (x[i], y[i], unseen[i]) = (
                surface.Habitat.X[cell],
                surface.Habitat.Y[cell],
                i < Count ? surface.LogCounts[cell] : -1e300
            );
        }

        Array.Clear(unseen, Block, 2 * Block);
        Array.Clear(exposure);
        foreach (SessionTerms.Saturation occasion in session.OccasionSaturations)
        {
            Term(occasion.Term).Clear();
        }

        for (int trap = 0; trap < session.TotalEffort.Length; trap++)
        {
            AddTrap(trap, curve);
        }

        foreach (SessionTerms.Saturation occasion in session.OccasionSaturations)
        {
            Saturation(Term(occasion.Term), 1, Term(occasion.Term));
        }

        Vectors.AddScaled(unseen.AsSpan(0, length), -1, exposure);
    }

    /// <summary>The field of the log of the expected number of centres whose animals have this one's history.</summary>
    [MethodImpl(Vectors.Hot)]
    public ReadOnlySpan<double> History(int animal)
    {
        Span<double> sum = history.AsSpan(0, length);
        Unseen.CopyTo(sum);
        foreach (SessionTerms.Weighted part in session.Histories[animal])
        {
            Vectors.AddScaled(sum, part.Count, Term(part.Term));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Term(int term) => terms.AsSpan(term * length, length);

    [MethodImpl(Vectors.Hot)]
    private void AddTrap(int trap, in DetectionCurve curve)
    {
        bool detected = session.LogTerm[trap] >= 0;
        Span<double> log = detected ? Term(session.LogTerm[trap]) : spareLog.AsSpan(0, length),
            rate = hazard.AsSpan(0, length);
        bool reaches = LogCurve(x, y, session.Traps.X[trap], session.Traps.Y[trap], curve, log);
        if (reaches)
        {
            Exp(log, 0, rate[..Block]);
            if (curve.Function != DetectionFunction.HazardHalfNormal)
            {
                ProbabilityToHazard(rate, log, detected);
            }

            for (int at = Block; at < length; at += Block)
            {
                Vectors.Multiply(rate, log[at..], rate.Slice(at, Block));
            }

            Vectors.AddScaled(exposure.AsSpan(0, length), session.TotalEffort[trap], rate);
            foreach (SessionTerms.Saturation occasion in session.OccasionSaturations)
            {
                Vectors.AddScaled(Term(occasion.Term), occasion.Effort[trap], rate);
            }
        }

        for (int i = 0; session.TrapSaturations[trap] is { } own && i < own.Count; i++)
        {
            if (reaches)
            {
                Saturation(rate, own[i].Effort[0], Term(own[i].Term));
            }
            else
            {
                Term(own[i].Term).Clear();
            }
        }
    }
}
