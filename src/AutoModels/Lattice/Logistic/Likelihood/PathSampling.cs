using AutoModels.Numerics;
using MathNet.Numerics.Integration;

namespace AutoModels.Lattice.Logistic.Likelihood;

/// <summary>
/// The log-likelihood itself, log Z_given − log Z, by path sampling (Gelman and Meng 1998). Each path runs from η =
/// 0, with log odds a that give the distribution's own means, along Qₛ = (1 − s) aᵀz + s Q. The means hardly move
/// on the way, so the integrand is smooth and has little noise.
/// </summary>
internal static class PathSampling
{
    private const int Nodes = 12;
    private const int FewestDraws = 200;
    private const int MostDraws = 5000;
    private const double WantedError = 0.1;

    public static (double Value, double Error) LogLikelihood(SimulatedSurface surface, LikelihoodMaximum found)
    {
        LikelihoodSample sample = found.Sample;
        (MapDistribution free, MapDistribution given) = surface.Distributions(found.Working, sample.Spacing);
        var ofFree = new Path(surface, free, sample.FreeMean, sample.Count);
        var ofGiven = new Path(surface, given, sample.GivenMean, sample.Count);
        var rule = new GaussLegendreRule(0, 1, Nodes);

        (double Value, double Error) Integrate(int count, long series)
        {
            double value = ofGiven.LogStart - ofFree.LogStart;
            double variance = 0;
            for (int node = 0; node < Nodes; node++)
            {
                (double share, double weight) = (rule.GetAbscissa(node), rule.GetWeight(node));
                long seed = JointDraws.Stream(JointDraws.Stream(surface.OwnSeed(1), series), node);
                double[][] slopes =
                [
                    .. ofGiven
                        .Slopes(share, seed, count)
                        .Zip(ofFree.Slopes(share, seed, count), (above, below) => new[] { above - below }),
                ];
                value += weight * JointDraws.Mean(slopes)[0];
                variance += weight * weight * JointDraws.NoiseOfMean(slopes, free)[0, 0];
            }

            return (value, Math.Sqrt(variance));
        }

        (double Value, double Error) first = Integrate(FewestDraws, 0);
        double affordable = Math.Min(MostDraws, 2e7 / surface.Terms.SiteCount);
        int needed = (int)Math.Min(FewestDraws * Math.Pow(first.Error / WantedError, 2), affordable);
        return needed > 2 * FewestDraws ? Integrate(needed, 1) : first;
    }

    private sealed class Path(SimulatedSurface surface, MapDistribution end, double[] means, int draws)
    {
        private readonly double[] logOdds = Array.ConvertAll(means, mean =>
            LogisticCurve.Logit(((mean * draws) + 0.5) / (draws + 1))
        );

        /// <summary>log Z where the sites are independent.</summary>
        public double LogStart =>
            logOdds
                .Select((own, site) => end.IsDrawn(site) ? LogisticCurve.LogOnePlusExp(own) : own * end.Held![site])
                .Sum();

        /// <summary>Draws whose mean is d log Z / ds.</summary>
        public double[] Slopes(double share, long seed, int count)
        {
            if (end.Held?.Contains(double.NaN) == false)
            {
                return Vectors.Filled(count, Gap(end.Held, surface.Terms.Weights.PairSums(end.Held)));
            }

            MapDistribution between = end with
            {
                Field = [.. logOdds.Zip(end.Field, (from, to) => from + (share * (to - from)))],
                Dependence = Array.ConvertAll(end.Dependence, full => share * full),
            };
            return surface.Draws.Measure(between, seed, count, Gap).Measurements;
        }

        private double Gap(double[] map, double[] pairSums) =>
            Vectors.Dot(end.Field, map) + Vectors.Dot(end.Dependence, pairSums) - Vectors.Dot(logOdds, map);
    }
}
