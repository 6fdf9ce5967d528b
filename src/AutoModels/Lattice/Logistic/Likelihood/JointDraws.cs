using System.Collections.Concurrent;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Logistic.Likelihood;

/// <summary>
/// Draws batches of maps at changing coefficients, on all threads, and keeps only what is measured on each.
/// </summary>
internal sealed class JointDraws(BinaryTerms terms, SweepPlan plan, SamplerChoice choice, Work work)
{
    private const int BlockDraws = 32;
    private readonly ConcurrentBag<Worker> idle = [];

    /// <summary>The seed of a series of draws that is independent of the seed's own, and of its other series.</summary>
    public static long Stream(long seed, long series) => (long)RandomSource.Key(seed, series, -2);

    /// <summary>One measurement a draw, and the share of the draws in which each site is present.</summary>
    /// <param name="start">Where Gibbs sweeps start.</param>
    /// <param name="measure">A function of the map and its <see cref="NeighbourhoodSet.PairSums"/>.</param>
    public (T[] Measurements, double[] MeanMap) Measure<T>(
        double[] field,
        double[] dependence,
        long seed,
        int count,
        double[] start,
        Func<double[], double[], T> measure
    )
    {
        var measurements = new T[count];
        ConcurrentBag<Worker> used = [];
        Worker Hire()
        {
            Worker worker = idle.TryTake(out Worker? spare)
                ? spare
                : new(new(plan, choice, work), new double[terms.SiteCount], new double[terms.SiteCount]);
            worker.Sampler.Set(field, dependence, terms.Held);
            Array.Clear(worker.Presences);
            used.Add(worker);
            return worker;
        }

        work.For("Drawing maps", (count + BlockDraws - 1) / BlockDraws, Hire, (block, worker) =>
        {
            for (int draw = block * BlockDraws; draw < Math.Min(count, (block + 1) * BlockDraws); draw++)
            {
                worker.Sampler.Draw(seed, draw, worker.Map, start);
                measurements[draw] = measure(worker.Map, terms.Weights.PairSums(worker.Map));
                Vectors.AddScaled(worker.Presences, 1, worker.Map);
            }
        });

        // These are whole numbers, so the order in which they are added does not matter.
        double[] meanMap = new double[terms.SiteCount];
        foreach (Worker worker in used)
        {
            Vectors.AddScaled(meanMap, 1, worker.Presences);
            idle.Add(worker);
        }

        Vectors.Scale(meanMap, 1.0 / count);
        return (measurements, meanMap);
    }

    private sealed record Worker(BinarySampler Sampler, double[] Map, double[] Presences);
}
