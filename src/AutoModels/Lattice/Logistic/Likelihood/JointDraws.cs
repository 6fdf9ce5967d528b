using System.Collections.Concurrent;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Likelihood;

/// <summary>
/// Draws batches of maps at changing coefficients, on all threads, and keeps only what is measured on each. Batches
/// with one seed use the same random numbers, so that much of the noise cancels from their difference.
/// </summary>
internal sealed class JointDraws(NeighbourhoodSet weights, SweepPlan plan, SamplerChoice choice, Work work)
{
    private const int BlockDraws = 32;

    // Past this many sweeps for a perfect draw, the thousands that a likelihood needs would take too long.
    private const int SlowestMeeting = 1024;

    // Adding and removing this rounds a probability to a multiple of 2⁻³⁰, whose sums are exact in any order.
    private const double Rounding = 1 << 22;
    private readonly ConcurrentBag<Worker> idle = [];

    public JointDraws(BinaryTerms terms, SweepPlan plan, SamplerChoice choice, Work work)
        : this(terms.Weights, plan, choice, work) { }

    public SweepPlan Plan => plan;

    public SamplerChoice Choice => choice;

    /// <summary>The seed of a series of draws that is independent of the seed's own, and of its other series.</summary>
    public static long Stream(long seed, long series) => (long)RandomSource.Key(seed, series, -2);

    /// <summary>The Monte Carlo covariance of the mean of one measurement a draw, allowing for runs.</summary>
    public static SquareMatrix NoiseOfMean(double[][] rows, MapDistribution maps)
    {
        double[] mean = Mean(rows);
        SquareMatrix noise = SquareMatrix.Zero(mean.Length);
        double[][][] runs = [.. rows.Chunk(maps.Spacing is null ? 1 : BlockDraws)];
        foreach (double[][] run in runs)
        {
            double[] apart = Mean(run);
            Vectors.AddScaled(apart, -1, mean);
            double share = (double)run.Length / rows.Length;
            noise.AddOuter(share * share * runs.Length / (runs.Length - 1), apart, apart);
        }

        return noise;
    }

    public static double[] Mean(double[][] rows)
    {
        double[] mean = new double[rows[0].Length];
        foreach (double[] row in rows)
        {
            Vectors.AddScaled(mean, 1.0 / rows.Length, row);
        }

        return mean;
    }

    /// <summary>
    /// The sweeps in which a full map and an empty one come to agree, which is about the cost of a perfect draw. Null
    /// if perfect draws were asked for and would be too slow.
    /// </summary>
    public int? MeetingTime(MapDistribution maps)
    {
        var chains = new BoundingChains(plan);
        chains.Set(maps.Field, maps.Dependence, maps.Held);
        int Meet(int attempt)
        {
            chains.StartApart();
            int sweeps = 1;
            for (; sweeps <= SlowestMeeting && !chains.Sweep(RandomSource.Key(0, attempt, sweeps)); sweeps++)
            {
                work.CheckCancelled();
            }

            return sweeps;
        }

        int slowest = Math.Max(Meet(0), Meet(1));
        return slowest > SlowestMeeting && choice.GibbsSweeps is null ? null : slowest;
    }

    /// <summary>One measurement a draw, and the share of the draws in which each site is present.</summary>
    /// <param name="measure">A function of the map and its <see cref="NeighbourhoodSet.PairSums"/>.</param>
    public (T[] Measurements, double[] MeanMap) Measure<T>(
        MapDistribution maps,
        long seed,
        int count,
        Func<double[], double[], T> measure
    )
    {
        var measurements = new T[count];
        double[] meanMap = Average(maps, seed, count, (draw, map) =>
            measurements[draw] = measure(map, weights.PairSums(map))
        );
        return (measurements, meanMap);
    }

    /// <summary>
    /// The mean of each site's probability given its neighbours. At a site that is drawn, that is its own probability,
    /// with much less noise than its share of presences has.
    /// </summary>
    public double[] Probabilities(MapDistribution maps, long seed, int count) => Average(maps, seed, count, (_, map) =>
        {
            double[] probabilities = new double[map.Length];
            AutoLogisticModel.ConditionalProbabilities(weights, maps.Field, maps.Dependence, map, probabilities);
            for (int site = 0; site < map.Length; site++)
            {
                map[site] = probabilities[site] + Rounding - Rounding;
            }
        });

    /// <summary>The mean of the maps as the visitor leaves them.</summary>
    private double[] Average(MapDistribution maps, long seed, int count, Action<int, double[]> visit)
    {
        ConcurrentBag<Worker> used = [];
        Worker Hire()
        {
            Worker worker = idle.TryTake(out Worker? spare) ? spare : new(plan, choice, weights.SiteCount, work);
            worker.Use(maps);
            used.Add(worker);
            return worker;
        }

        work.For("Drawing maps", (count + BlockDraws - 1) / BlockDraws, Hire, (block, worker) =>
        {
            for (int draw = block * BlockDraws; draw < Math.Min(count, (block + 1) * BlockDraws); draw++)
            {
                worker.Draw(maps, seed, draw);
                visit(draw, worker.Map);
                Vectors.AddScaled(worker.Sums, 1, worker.Map);
            }
        });

        // These sums are exact, so the order in which they are added does not matter.
        double[] meanMap = new double[weights.SiteCount];
        foreach (Worker worker in used)
        {
            Vectors.AddScaled(meanMap, 1, worker.Sums);
            idle.Add(worker);
        }

        Vectors.Scale(meanMap, 1.0 / count);
        return meanMap;
    }

    private sealed class Worker(SweepPlan plan, SamplerChoice choice, int siteCount, Work work)
    {
        private readonly BinarySampler sampler = new(plan, choice, work);
        private readonly Lazy<BoundingChains> run = new(() => new(plan));

        public double[] Map { get; } = new double[siteCount];

        public double[] Sums { get; } = new double[siteCount];

        public void Use(MapDistribution maps)
        {
            sampler.Set(maps.Field, maps.Dependence, maps.Held);
            if (maps.Spacing is not null)
            {
                run.Value.Set(maps.Field, maps.Dependence, maps.Held);
            }

            Array.Clear(Sums);
        }

        public void Draw(MapDistribution maps, long seed, int draw)
        {
            if (maps.Spacing is not int spacing)
            {
                sampler.Draw(seed, draw, Map, maps.Start);
            }
            else if (draw % BlockDraws == 0)
            {
                sampler.Draw(seed, draw, Map, maps.Start);
                run.Value.StartTogether(Map, 0);
            }
            else
            {
                for (int sweep = 0; sweep < spacing; sweep++)
                {
                    work.CheckCancelled();
                    run.Value.Sweep(RandomSource.Key(seed, draw, sweep));
                }

                run.Value.Read(Map);
            }
        }
    }
}
