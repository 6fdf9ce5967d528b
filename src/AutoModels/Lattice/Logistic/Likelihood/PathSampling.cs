using AutoModels.Numerics;
using MathNet.Numerics.Integration;

namespace AutoModels.Lattice.Logistic.Likelihood;

/// <summary>
/// The log-likelihood itself, by path sampling (Gelman and Meng 1998). The path runs from η = 0, with log odds a that
/// give the fitted model's own means, along Qₛ = (1 − s) aᵀy + s Q. The means hardly move on the way, so the integrand
/// is smooth and has little noise.
/// </summary>
internal static class PathSampling
{
    private const int Nodes = 12,
        FewestDraws = 200,
        MostDraws = 5000;
    private const double WantedError = 0.1;

    public static (double Value, double Error) LogLikelihood(
        BinaryTerms terms,
        JointDraws draws,
        double[] working,
        ImportanceSample sample,
        long seed
    )
    {
        BinaryField target = new BinaryField(terms).At(working);
        double[] logOdds = Array.ConvertAll(sample.MeanMap, mean =>
            LogisticCurve.Logit(((mean * sample.Count) + 0.5) / (sample.Count + 1))
        );
        double Gap(double[] map, double[] pairSums) => target.Energy(map, pairSums) - Vectors.Dot(logOdds, map);
        double independent = terms.Problem.Sites.Sum(site =>
            (logOdds[site] * terms.Observed[site]) - LogisticCurve.LogOnePlusExp(logOdds[site])
        );
        double known = independent + Gap(terms.Observed, terms.Weights.PairSums(terms.Observed));
        var rule = new GaussLegendreRule(0, 1, Nodes);

        (double Value, double Error) Integrate(int count, long series)
        {
            double value = known,
                variance = 0;
            for (int node = 0; node < Nodes; node++)
            {
                (double share, double weight) = (rule.GetAbscissa(node), rule.GetWeight(node));
                double[] field = [.. logOdds.Zip(target.Values, (from, to) => from + (share * (to - from)))];
                double[] dependence = Array.ConvertAll(target.Dependence, full => share * full);
                double[] gaps = draws
                    .Measure(field, dependence, JointDraws.Stream(series, node), count, terms.Observed, Gap)
                    .Measurements;
                (value, variance) = (
                    value - (weight * Sample.Mean(gaps)),
                    variance + (weight * weight * Sample.Variance(gaps) / count)
                );
            }

            return (value, Math.Sqrt(variance));
        }

        (double Value, double Error) first = Integrate(FewestDraws, JointDraws.Stream(seed, 0));
        int needed = (int)
            Math.Min(FewestDraws * Math.Pow(first.Error / WantedError, 2), Math.Min(MostDraws, 2e7 / terms.SiteCount));
        return needed > 2 * FewestDraws ? Integrate(needed, JointDraws.Stream(seed, 1)) : first;
    }
}
