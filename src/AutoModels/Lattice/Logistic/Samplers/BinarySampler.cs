using AutoModels.Data.Columns;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Logistic.Samplers;

/// <summary>
/// Draws presence maps, by coupling from the past (Propp and Wilson 1996) or by a set number of Gibbs sweeps. A draw
/// depends on its seed and number alone. It belongs to one thread at a time.
/// </summary>
internal sealed class BinarySampler(SweepPlan plan, SamplerChoice choice, Work work)
{
    private readonly BoundingChains chains = new(plan);
    private double[] dependence = [];
    private double usualMeeting = 8;

    /// <inheritdoc cref="BoundingChains.Set"/>
    public void Set(double[] field, double[] dependence, double[]? held = null)
    {
        this.dependence = dependence;
        chains.Set(field, dependence, held);
    }

    /// <summary>Fills the map with 0 and 1.</summary>
    /// <param name="start">
    /// Where Gibbs sweeps start, or null for a coin at each site. Perfect draws have no start.
    /// </param>
    public void Draw(long seed, long draw, double[] map, double[]? start = null)
    {
        Run(seed, draw, start);
        chains.Read(map);
    }

    /// <summary>The same map, for keeping.</summary>
    public PackedPresences DrawPacked(long seed, long draw)
    {
        Run(seed, draw, null);
        return chains.Pack();
    }

    private void Run(long seed, long draw, double[]? start)
    {
        if (choice.GibbsSweeps is int sweeps)
        {
            chains.StartTogether(start, RandomSource.Key(seed, draw, 0));
            RunFrom(sweeps, seed, draw);
        }
        else
        {
            CoupleFromThePast(seed, draw);
        }
    }

    // Any start that is early enough gives the same map, so learning it from earlier draws changes only the time taken.
    private void CoupleFromThePast(long seed, long draw)
    {
        // Most misses are narrow, so the second try is half as long again. Later ones come to double.
        int firstTry = (int)((1.15 * usualMeeting) + 0.5);
        for (int past = firstTry; ; past += past - (firstTry / 2))
        {
            past = Math.Min(past, plan.MostSweeps);
            chains.StartApart();
            if (RunFrom(past, seed, draw) is int meeting)
            {
                usualMeeting += (Math.Min(meeting, 2 * usualMeeting) - usualMeeting) / 4;
                return;
            }

            if (past == plan.MostSweeps)
            {
                throw Errors
                    .NoResult(
                        "DependenceTooStrong",
                        "Dependence is too strong for the perfect sampler: with Autocovariate at "
                            + $"{Phrase.List(dependence.Select(value => Phrase.Number(value, 3)))}, "
                            + $"a draw had not finished after {Phrase.Whole(past)} sweeps. "
                            + "Leaving it out would bias the others. Add -Sampler Gibbs for an approximate result."
                    )
                    .Offering("In a Bayesian fit, a -Prior that bounds Autocovariate may be enough.");
            }
        }
    }

    /// <summary>
    /// Sweeps up to time 0. Returns how many sweeps the chains took to meet, or null if they did not.
    /// </summary>
    private int? RunFrom(int past, long seed, long draw)
    {
        int? meeting = null;
        for (int time = past; time > 0; time--)
        {
            work.CheckCancelled();
            if (chains.Sweep(RandomSource.Key(seed, draw, time)))
            {
                meeting ??= past - time + 1;
            }
        }

        return meeting;
    }
}
