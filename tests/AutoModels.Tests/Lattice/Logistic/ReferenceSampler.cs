using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Numerics;

namespace AutoModels.Tests.Lattice.Logistic;

public enum SamplerFault
{
    None,
    ReturnsWhereChainsMet,
    RedrawsUniformsOnDoubling,
}

/// <summary>
/// Coupling from the past as the textbook has it: one site at a time, in double precision, from a starting T of 1. It
/// shares only the uniforms and the order of the sites with the product's sampler.
/// </summary>
internal sealed class ReferenceSampler(
    SweepPlan plan,
    double[] field,
    double dependence,
    SamplerFault fault = SamplerFault.None
)
{
    private readonly int[] order = [.. Enumerable.Range(0, field.Length).OrderBy(site => plan.CellOfSite[site])];
    private readonly double[] lower = new double[field.Length],
        upper = new double[field.Length];

    public double[] Draw(long seed, long draw)
    {
        for (int past = 1; ; past *= 2)
        {
            Array.Fill(lower, 0);
            Array.Fill(upper, 1);
            for (int time = past; time > 0; time--)
            {
                Sweep(
                    RandomSource.Key(seed, draw, fault == SamplerFault.RedrawsUniformsOnDoubling ? past + time : time)
                );
                if ((time == 1 || fault == SamplerFault.ReturnsWhereChainsMet) && lower.SequenceEqual(upper))
                {
                    return lower;
                }
            }
        }
    }

    /// <summary>One sweep of a map, from the last site to the first.</summary>
    public double[] SweepBackwards(double[] map, ulong key)
    {
        map.CopyTo(lower, 0);
        map.CopyTo(upper, 0);
        Sweep(key, Enumerable.Reverse(order));
        return lower;
    }

    private void Sweep(ulong key, IEnumerable<int> sites = null)
    {
        foreach (int site in sites ?? order)
        {
            double least = field[site],
                most = field[site],
                noise = LogisticCurve.Logit(LogisticNoise.Uniform(key, plan.CellOfSite[site]));
            for (int entry = plan.Weights.Starts[site]; entry < plan.Weights.Starts[site + 1]; entry++)
            {
                (int other, double coupling) = (
                    plan.Weights.Neighbours[entry],
                    dependence * plan.Weights.Weights[entry]
                );
                least += coupling * (coupling > 0 ? lower : upper)[other];
                most += coupling * (coupling > 0 ? upper : lower)[other];
            }

            (lower[site], upper[site]) = (noise < least ? 1 : 0, noise < most ? 1 : 0);
        }
    }
}
