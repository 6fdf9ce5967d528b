using System.Runtime.CompilerServices;
using AutoModels.Density.Capture.Detection;
using AutoModels.Density.Surface;
using AutoModels.Numerics;
using static AutoModels.Density.Capture.Integrals.CellKernels;

namespace AutoModels.Density.Capture.Integrals;

/// <summary>
/// Sums a session's activity centres out, for one class of animal. There is a row of sums for each animal, ∫ μ
/// P(history), and a last one for ∫ μ p. A row holds the log of its scale, its value, and its derivatives by θ and
/// by the detection parameters that bear on it.
/// </summary>
internal sealed class SessionIntegral
{
    // Chunks are fixed and added in order, so the thread count changes nothing.
    private const int ChunkCells = 32 * Block;

    // A block whose best cell is this far below the best so far, in logs, adds less than rounding does.
    private const double Negligible = 45;
    private const int FirstSlope = 2;
    private readonly SessionTerms session;
    private readonly DensitySurface surface;
    private readonly CellBlock ownBlock;
    private readonly double[][] chunks;
    private readonly Plane[] planes;
    private readonly int animalClass;
    private readonly int stride;

    public SessionIntegral(SessionTerms session, int animalClass, DensitySurface surface, DetectionScale scale)
    {
        this.session = session;
        this.animalClass = animalClass;
        this.surface = surface;
        planes = [.. Planes(scale)];
        ownBlock = new(session, planes);
        stride = FirstSlope + surface.Size + planes.Length;
        chunks = new double[(surface.Counts.Length + ChunkCells - 1) / ChunkCells][];
        for (int chunk = 0; chunk < chunks.Length; chunk++)
        {
            chunks[chunk] = new double[(DetectableRow + 1) * stride];
        }
    }

    private int DetectableRow => session.Histories.Length;

    /// <summary>The log of a row's integral, which is −∞ for an animal of another class.</summary>
    public double LogValue(int row) => chunks[0][row * stride] + Math.Log(chunks[0][(row * stride) + 1]);

    /// <summary>Adds a multiple of the gradient of the log of a row's integral.</summary>
    public void AddGradient(int row, double weight, Span<double> gradient)
    {
        ReadOnlySpan<double> slopes = chunks[0].AsSpan((row * stride) + FirstSlope);
        double factor = weight / chunks[0][(row * stride) + 1];
        Vectors.AddScaled(gradient[..surface.Size], factor, slopes);
        for (int plane = 0; plane < planes.Length; plane++)
        {
            gradient[surface.Size + planes[plane].Parameter] += factor * slopes[surface.Size + plane];
        }
    }

    /// <param name="curves">One for each setting.</param>
    public void Compute(DetectionCurve[] curves, bool derivatives, Work work)
    {
        if (chunks.Length > 1 && work.Threads > 1)
        {
            CellBlock? spare = ownBlock;
            work.For(
                "Summing over the mask",
                chunks.Length,
                () => Interlocked.Exchange(ref spare, null) ?? new(session, planes),
                (chunk, block) => SumChunk(chunk, block, curves, derivatives)
            );
        }
        else
        {
            for (int chunk = 0; chunk < chunks.Length; chunk++)
            {
                work.CheckCancelled();
                SumChunk(chunk, ownBlock, curves, derivatives);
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

    private IEnumerable<Plane> Planes(DetectionScale scale)
    {
        int count = scale.Settings.Count;
        for (int parameter = 0; parameter < scale.OddsStart; parameter++)
        {
            double[] factors = scale.Column(parameter).AsSpan(animalClass * count, count).ToArray();
            if (Array.Exists(session.Settings.Stations, station => factors[station.Setting] != 0))
            {
                yield return new(parameter, parameter >= scale.Base.Size, factors);
            }
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void SumChunk(int chunk, CellBlock block, DetectionCurve[] curves, bool derivatives)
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
            block.Load(surface, start, curves, derivatives);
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
                    AddByDetection(row, weights.AsSpan(0, block.Count), derivatives ? block.HistorySlopes(animal) : []);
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
        AddByDetection(row, weights, exposure[Block..]);
        for (int i = 0; i < weights.Length; i++)
        {
            double count = surface.Counts[start + i],
                h = exposure[i];
            weights[i] = h < 1e-4 ? count * h * (1 - (h * (0.5 - (h / 6)))) : count - weights[i];
        }

        AddByDensity(row, weights, start, exposure.Length > Block);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddByDetection(Span<double> row, ReadOnlySpan<double> weights, ReadOnlySpan<double> slopes)
    {
        for (int at = 0; at < slopes.Length; at += Block)
        {
            row[FirstSlope + surface.Size + (at / Block)] += Vectors.Dot(weights, slopes[at..]);
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void AddByDensity(Span<double> row, ReadOnlySpan<double> weights, int start, bool derivatives)
    {
        row[1] += Sum(weights);
        for (int term = 0; derivatives && term < surface.Size; term++)
        {
            row[FirstSlope + term] += Vectors.Dot(weights, surface.Slopes[term].AsSpan(start));
        }
    }
}
