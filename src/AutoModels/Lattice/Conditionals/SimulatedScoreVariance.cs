using AutoModels.Fitting.Posterior;
using AutoModels.Lattice.Problems;
using AutoModels.Lattice.Simulation;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Conditionals;

/// <summary>
/// J as the covariance of the total score over Gibbs draws from the fitted model. Sites that were not fitted stay as
/// observed.
/// </summary>
internal static class SimulatedScoreVariance
{
    private const long DefaultSeed = 1;
    private const int Chains = 4,
        BurnIn = 100,
        Iterations = 1000;

    public static ScoreVariance Of(ConditionalModel model, SiteDistribution distribution, long? seed, Work work)
    {
        var settings = new ChainSettings(seed ?? DefaultSeed, Chains, BurnIn, Iterations);
        (DrawTable draws, ScoreChain[] chains) = MarkovChains.Run(
            model.Problem.Names,
            settings,
            (_, random) => new ScoreChain(model, distribution, random),
            work
        );
        double observed = model.Problem.FittedResponse.Average(),
            simulated = chains.Average(chain => chain.SumOfMeans) / Iterations;
        return new(
            SquareMatrix.Covariance([.. Enumerable.Range(0, draws.Count).Select(draws.Row)]),
            $"with the score's variance by simulation ({Phrase.Whole(draws.Count)} Gibbs draws from the fitted model)",
            settings.Seed,
            Math.Abs(Math.Log(simulated / observed)) < Math.Log(1.5)
                ? null
                : RunawayDoubts.OfErrors(simulated, observed)
        );
    }

    private sealed class ScoreChain : IMarkovChain
    {
        private readonly ConditionalModel model;
        private readonly SiteDistribution distribution;
        private readonly RandomSource random;
        private readonly GibbsSampler sampler;
        private readonly double[] map,
            field,
            residual;
        private readonly double[][] centring,
            gradient;

        public ScoreChain(ConditionalModel model, SiteDistribution distribution, RandomSource random)
        {
            (this.model, this.distribution, this.random) = (model, distribution, random);
            sampler = new(Weights, distribution, Sites);
            map = [.. model.Problem.Response];
            field = new double[map.Length];
            residual = new double[Sites.Length];
            gradient = [.. model.Gradient[Layout.Effects], .. Weights.NewColumns(Sites.Length)];
            for (int place = 0; place < Sites.Length; place++)
            {
                field[Sites[place]] = model.FieldAt(place);
            }

            centring = model.Problem.Autocovariates(map);
            foreach ((double[] sums, double[] centred) in centring.Zip(model.Gradient[Layout.Dependence]))
            {
                Vectors.AddScaled(sums, -1, centred);
            }
        }

        public double SumOfMeans { get; private set; }

        private NeighbourhoodSet Weights => model.Problem.Weights.Set;

        private LatticeTerms Layout => model.Problem.Layout;

        private int[] Sites => model.Problem.Sites;

        public void Advance(bool warmUp) => sampler.Sweep(map, field, model.Dependence, random);

        public void Record(Span<double> values)
        {
            SparseRows[] matrices = Weights.Matrices;
            double[][] autocovariates = gradient[Layout.Dependence];
            int[] sites = Sites;
            double total = 0;
            for (int place = 0; place < sites.Length; place++)
            {
                int site = sites[place];
                double predictor = field[site];
                for (int part = 0; part < matrices.Length; part++)
                {
                    double sum = matrices[part].WeightedSum(site, map);
                    autocovariates[part][place] = sum - centring[part][place];
                    predictor += model.Dependence[part] * sum;
                }

                residual[place] = map[site] - distribution.Mean(predictor, site);
                total += map[site];
            }

            SumOfMeans += total / sites.Length;
            for (int term = 0; term < values.Length; term++)
            {
                values[term] = Vectors.Dot(residual, gradient[term]);
            }
        }
    }
}
