using System.Runtime.CompilerServices;
using AutoModels.Density.Surface;
using AutoModels.Numerics;
using static AutoModels.Density.Capture.Integrals.CellKernels;

namespace AutoModels.Density.Capture.Integrals;

/// <summary>
/// Sums a session's activity centres out, for one class of animal. There is a row of sums for each animal, ∫ μ
/// P(history), and a last one for ∫ μ p. A row holds the log of its scale, its value, and its derivatives by θ, log
/// base and log σ.
/// </summary>
internal sealed class SessionIntegral
{
    // Chunks are fixed and added in order, so the thread count changes nothing.
    private const int ChunkCells = 32 * Block;

    // A block whose best cell is this far below the best so far, in logs, adds less than rounding does.
    private const double Negligible = 45;
    private readonly SessionTerms session;
    private readonly DensitySurface surface;
    private readonly CellBlock ownBlock;
    private readonly double[][] chunks;
    private readonly int stride;

    public SessionIntegral(SessionTerms session, DensitySurface surface)
    {
        (this.session, this.surface, ownBlock, stride) = (session, surface, new(session), surface.Size + 4);
        chunks = new double[(surface.Counts.Length + ChunkCells - 1) / ChunkCells][];
        for (int chunk = 0; chunk < chunks.Length; chunk++)
        {
            chunks[chunk] = new double[(DetectableRow + 1) * stride];
        }
    }

    public int DetectableRow => session.Histories.Length;

    /// <summary>The log of a row's integral, which is −∞ for an animal of another class.</summary>
    public double LogValue(int row) => chunks[0][row * stride] + Math.Log(chunks[0][(row * stride) + 1]);

    /// <summary>The derivative of the log of a row's integral: by θ, then log base, then log σ.</summary>
    public double Slope(int row, int parameter) =>
        chunks[0][(row * stride) + 2 + parameter] / chunks[0][(row * stride) + 1];

    public void Compute(DetectionCurve curve, int animalClass, bool derivatives, Work work)
    {
        if (chunks.Length > 1 && work.Threads > 1)
        {
            CellBlock? spare = ownBlock;
            work.For(
                "Summing over the mask",
                chunks.Length,
                () => Interlocked.Exchange(ref spare, null) ?? new(session),
                (chunk, block) => SumChunk(chunk, block, curve, animalClass, derivatives)
            );
        }
        else
        {
            for (int chunk = 0; chunk < chunks.Length; chunk++)
            {
                work.CheckCancelled();
                SumChunk(chunk, ownBlock, curve, animalClass, derivatives);
            }
        }

        for (int chunk = 1; chunk < chunks.Length; chunk++)
        {
            for (int at = 0; at < chunks[0].Length; at += stride)
            {
                Span<double> total = chunks[0].AsSpan(at, stride);
                Raise(total, chunks[chunk][at]);
                Vectors.AddScaled(total[1..], Math.Exp(chunks[chunk][at] - total[0]), chunks[chunk].AsSpan(at + 1));
            }
        }
    }

    private static void Raise(Span<double> row, double logScale)
    {
        if (logScale > row[0])
        {
            Vectors.Scale(row[1..], Math.Exp(row[0] - logScale));
            row[0] = logScale;
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void SumChunk(int chunk, CellBlock block, DetectionCurve curve, int animalClass, bool derivatives)
    {
        double[] sums = chunks[chunk],
            weights = block.Weights;
        Array.Clear(sums);
        for (int animal = 0; animal < DetectableRow; animal++)
        {
            sums[animal * stride] = double.MinValue;
        }

        for (
            int start = chunk * ChunkCells;
            start < Math.Min(surface.Counts.Length, (chunk + 1) * ChunkCells);
            start += Block
        )
        {
            block.Load(surface, start, curve, derivatives);
            AddDetectable(sums.AsSpan(DetectableRow * stride, stride), block, start);
            for (int animal = 0; animal < DetectableRow; animal++)
            {
                if (!session.MayBe(animal, animalClass))
                {
                    continue;
                }

                Span<double> row = sums.AsSpan(animal * stride, stride);
                ReadOnlySpan<double> history = block.History(animal);
                double best = Largest(history);
                Raise(row, best);
                if (!(best < row[0] - Negligible))
                {
                    Exp(history, row[0], weights);
                    AddByDetection(row, weights.AsSpan(0, block.Count), history);
                    AddByDensity(row, weights.AsSpan(0, block.Count), start, derivatives);
                }
            }
        }
    }

    // μ p, with p = 1 − exp(−H). Its derivative by a detection parameter is μ exp(−H) times that of H.
    [MethodImpl(Vectors.Hot)]
    private void AddDetectable(Span<double> row, CellBlock block, int start)
    {
        Span<double> weights = block.Weights.AsSpan(0, block.Count);
        ReadOnlySpan<double> exposure = block.Exposure;
        Exp(block.Unseen, 0, block.Weights);
        AddByDetection(row, weights, exposure);
        for (int i = 0; i < weights.Length; i++)
        {
            double count = surface.Counts[start + i],
                h = exposure[i];
            weights[i] = h < 1e-4 ? count * h * (1 - (h * (0.5 - (h / 6)))) : count - weights[i];
        }

        AddByDensity(row, weights, start, exposure.Length > Block);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddByDetection(Span<double> row, ReadOnlySpan<double> weights, ReadOnlySpan<double> field)
    {
        if (field.Length > Block)
        {
            Index byBase = ^2,
                bySigma = ^1;
            row[byBase] += Vectors.Dot(weights, field[Block..]);
            row[bySigma] += Vectors.Dot(weights, field[(2 * Block)..]);
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void AddByDensity(Span<double> row, ReadOnlySpan<double> weights, int start, bool derivatives)
    {
        row[1] += Sum(weights);
        for (int term = 0; derivatives && term < surface.Size; term++)
        {
            row[2 + term] += Vectors.Dot(weights, surface.Slopes[term].AsSpan(start));
        }
    }
}
