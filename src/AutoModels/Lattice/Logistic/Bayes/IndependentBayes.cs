using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Bayes;

/// <summary>The posterior when sites are independent, by a random walk on the likelihood's closed form.</summary>
internal static class IndependentBayes
{
    public static HiddenEstimate Sample(
        FitResult outline,
        IndependentLikelihood likelihood,
        JointBasis basis,
        BayesRequest request,
        Work work
    )
    {
        var priors = new CoefficientPriors(basis, [], request.Priors);
        double[]? estimate = likelihood.FiniteMaximum(work);
        string[] warnings = estimate is null ? [AutoLogisticBayes.Unbounded(priors)] : [];
        SquareMatrix information = (estimate is null ? null : likelihood.Covariance(estimate)?.Inverse())
            ?? likelihood.Sites.Length / 20.0 * SquareMatrix.Identity(basis.Size);
        (double[] start, SquareMatrix covariance) = priors.Combine(
            priors.Admit(estimate ?? new double[basis.Size]),
            information
        );
        ChainSettings settings = request.Settings(Math.Max(500, 100 * basis.Size));
        (DrawTable draws, Chain[] chains) = MarkovChains.Run(
            [.. basis.Names, ParameterName.OccupiedSites],
            settings,
            (_, random) => new Chain(likelihood, priors, start, covariance, random),
            work
        );
        return AutoLogisticBayes.Report(
            outline with
            {
                Warnings = [.. outline.Warnings, .. warnings],
            },
            priors,
            draws,
            settings,
            chains.Select(chain => chain.ProbabilitySums)
        );
    }

    private sealed class Chain : IMarkovChain
    {
        private readonly IndependentLikelihood likelihood;
        private readonly CoefficientPriors priors;
        private readonly RandomSource random;
        private readonly RandomWalk walk;
        private double[] point;
        private double[]? probabilities;
        private double logPosterior;

        public Chain(
            IndependentLikelihood likelihood,
            CoefficientPriors priors,
            double[] start,
            SquareMatrix covariance,
            RandomSource random
        )
        {
            this.likelihood = likelihood;
            this.priors = priors;
            this.random = random;
            walk = new(covariance);
            ProbabilitySums = new double[likelihood.Evidence.Held.Length];

            // Chains start apart, so that R-hat can see if they fail to mix.
            point = new double[start.Length];
            walk.Propose(start, point, random);
            point = priors.Admit(point);
            logPosterior = LogPosterior(point);
        }

        public double[] ProbabilitySums { get; }

        public void Advance(bool warmUp)
        {
            double[] proposal = new double[point.Length];
            walk.Propose(point, proposal, random);
            double proposed = LogPosterior(proposal);
            double logRatio = proposed - logPosterior;
            if (random.Accepts(logRatio))
            {
                point = proposal;
                logPosterior = proposed;
                probabilities = null;
            }

            if (warmUp)
            {
                walk.Learn(point, logRatio);
            }
        }

        public void Record(Span<double> values)
        {
            probabilities ??= likelihood.Probabilities(point);
            Vectors.AddScaled(ProbabilitySums, 1, probabilities);
            priors.Basis.ToOriginal(point).CopyTo(values);
            values[point.Length] = probabilities.Count(chance => random.NextDouble() < chance);
        }

        private double LogPosterior(double[] working) => priors.LogDensity(working) + likelihood.LogLikelihood(working);
    }
}
