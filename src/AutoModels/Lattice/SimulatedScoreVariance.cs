using AutoModels.Fitting.Posterior;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;

namespace AutoModels.Lattice;

/// <summary>J as the covariance of the total score over Gibbs draws from the fitted model. Sites that were not fitted stay as observed.</summary>
internal static class SimulatedScoreVariance
{
    private const long DefaultSeed = 1;
    private const int Chains = 4, BurnIn = 100, Iterations = 1000;

    public static ScoreVariance Of(ConditionalModel model, SiteDistribution distribution, long? seed, Work work)
    {
        var settings = new ChainSettings(seed ?? DefaultSeed, Chains, BurnIn, Iterations);
        (DrawTable draws, ScoreChain[] chains) = MarkovChains.Run(model.Problem.Names, settings, (_, random) => new ScoreChain(model, distribution, random), work);
        double observed = model.Problem.FittedResponse.Average(), simulated = chains.Average(chain => chain.SumOfMeans) / Iterations;
        return new(
            SquareMatrix.Covariance([.. Enumerable.Range(0, draws.Count).Select(draws.Row)]),
            $"with the score's variance by simulation ({Phrase.Whole(draws.Count)} Gibbs draws from the fitted model)",
            settings.Seed,
            Math.Abs(Math.Log(simulated / observed)) < Math.Log(1.5) ? null
                : $"Maps drawn from the fitted model have a mean response of {Phrase.Number(simulated, 2)}, "
                    + $"where the data have {Phrase.Number(observed, 2)}. The model describes the data poorly, "
                    + "and its simulated standard errors are doubtful. Try a smaller neighbourhood.");
    }

    private sealed class ScoreChain : IMarkovChain
    {
        private readonly ConditionalModel model;
        private readonly SiteDistribution distribution;
        private readonly RandomSource random;
        private readonly GibbsSampler sampler;
        private readonly double[] map, field, centring, autocovariate, residual;

        public ScoreChain(ConditionalModel model, SiteDistribution distribution, RandomSource random)
        {
            (this.model, this.distribution, this.random) = (model, distribution, random);
            sampler = new(Weights, distribution, Sites);
            map = [.. model.Problem.Response];
            (field, centring, autocovariate, residual) = (new double[map.Length], new double[Sites.Length], new double[Sites.Length], new double[Sites.Length]);
            for (int place = 0; place < Sites.Length; place++)
            {
                double observedSum = Weights.WeightedSum(Sites[place], map);
                field[Sites[place]] = model.Predictor[place] - (model.Dependence * observedSum);
                centring[place] = observedSum - model.Gradient[^1][place];
            }
        }

        public double SumOfMeans { get; private set; }

        private SparseRows Weights => model.Problem.Weights.Matrix;

        private int[] Sites => model.Problem.Sites;

        public void Advance(bool warmUp) => sampler.Sweep(map, field, model.Dependence, random);

        public void Record(Span<double> values)
        {
            (SparseRows weights, int[] sites) = (Weights, Sites);
            double total = 0;
            for (int place = 0; place < sites.Length; place++)
            {
                int site = sites[place];
                double sum = weights.WeightedSum(site, map);
                autocovariate[place] = sum - centring[place];
                residual[place] = map[site] - distribution.Mean(field[site] + (model.Dependence * sum), site);
                total += map[site];
            }

            SumOfMeans += total / sites.Length;
            for (int term = 0; term < values.Length; term++)
            {
                values[term] = Vectors.Dot(residual, term < values.Length - 1 ? model.Gradient[term] : autocovariate);
            }
        }
    }
}
