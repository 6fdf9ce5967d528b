using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Regression;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Lattice.Logistic.Pseudo;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Lattice.Problems;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Bayes;

/// <summary>The posterior of an autologistic model and, on a partly surveyed grid, of the map and its total.</summary>
internal static class AutoLogisticBayes
{
    public static AutoLogisticFit Fit(BinaryTerms terms, AutoLogisticOptions options, Work work)
    {
        (LatticeProblem problem, Parameterisation parameterisation, bool partial) = (
            terms.Problem,
            terms.Parameterisation,
            terms.Unsurveyed.Length > 0
        );
        ChainSettings settings = options.Bayes.Settings(defaultBurnIn: Math.Max(500, 100 * terms.Size));
        settings = settings with
        {
            MostIterations = Math.Max(settings.FirstIterations, (partial ? 200_000 : 1_000_000) / settings.Chains),
        };
        (AuxiliarySetup setup, string[] warnings) = Prepare(terms, options, settings.Seed, work);
        string[] names = partial ? [.. problem.Names, ParameterName.OccupiedSites] : problem.Names;
        (DrawTable draws, AuxiliaryChain[] chains) = MarkovChains.Run(
            names,
            settings,
            (_, random) => new AuxiliaryChain(setup, random, work),
            work
        );

        double acceptance = 100.0 * chains.Sum(chain => chain.Accepted) / chains.Sum(chain => chain.Steps);
        FitResult result = problem.Result(
            AutoLogisticModel.TitleOf(parameterisation),
            nameof(AutoLogisticMethod.Bayes)
        );
        result = result with
        {
            Details =
            [
                .. result.Details,
                .. Detail.Optional(
                    "Unsurveyed",
                    partial ? $"{Phrase.Count(terms.Unsurveyed.Length, "site")}, treated as unknowns" : null
                ),
                new(
                    "Algorithm",
                    $"{options.Algorithm}, with {options.Sampler.Describe()}; "
                        + $"{Phrase.Number(acceptance, 2)}% of steps accepted"
                ),
                new("Priors", setup.Priors.Describe()),
            ],
            Warnings =
            [
                .. result.Warnings,
                .. warnings,
                .. PriorPull.Warnings(draws, terms),
                .. setup.Priors.BoundWarnings(draws),
                .. options.Sampler.Warnings(),
            ],
        };
        double[]? probabilities = !partial
            ? null
            :
            [
                .. Enumerable
                    .Range(0, terms.SiteCount)
                    .Select(site =>
                        problem.Design.IsComplete(site)
                            ? chains.Sum(chain => chain.ProbabilitySums[site]) / draws.Count
                            : double.NaN
                    ),
            ];
        return new(
            PosteriorSummary.Report(result, draws, terms.Size, settings),
            new(problem.Weights, parameterisation, false) { Sampler = options.Sampler, Probabilities = probabilities }
        );
    }

    private static (AuxiliarySetup Setup, string[] Warnings) Prepare(
        BinaryTerms terms,
        AutoLogisticOptions options,
        long seed,
        Work work
    )
    {
        var priors = new CoefficientPriors(terms, options.Bayes.Priors);
        (double[]? estimate, string[] warnings) = FirstEstimate(terms, work);
        if (estimate is null)
        {
            warnings = priors.AreProper
                ?
                [
                    "Separation: a term can predict some responses perfectly, "
                        + "so the data do not bound its coefficient, and its posterior rests on the prior.",
                ]
                : throw Errors.BadArgument(
                    "ImproperPrior",
                    "A term separates presences from absences, so with a flat prior there may be no posterior. "
                        + "Give every coefficient a proper prior."
                );
        }

        // The information at the start and the priors' own give the first proposal, and draw the start towards a prior
        // that is strong.
        var plan = new SweepPlan(terms.Problem.Weights);
        double[] start = priors.Admit(estimate ?? new double[terms.Size]);
        var pilot = new ImportanceSample(
            terms,
            new(terms, plan, options.Sampler, work),
            terms.Observed,
            start,
            Math.Max(200, 20 * terms.Size),
            JointDraws.Stream(seed, -1)
        );
        (SquareMatrix precision, double[] pull) = priors.NormalLikeness(start);
        SquareMatrix covariance = (pilot.Information + precision + SquareMatrix.Identity(terms.Size)).Inverse()
            ?? 0.01 * SquareMatrix.Identity(terms.Size);
        Vectors.AddScaled(start, 1, covariance * pull);
        return (
            new(terms, plan, options.Sampler, priors, options.Algorithm, priors.Admit(start), covariance),
            warnings
        );
    }

    /// <summary>
    /// The pseudo-likelihood estimate or, with responses missing, the logistic one. Null if it is not finite.
    /// </summary>
    private static (double[]? Estimate, string[] Warnings) FirstEstimate(BinaryTerms terms, Work work)
    {
        if (terms.Unsurveyed.Length == 0)
        {
            PseudoEstimate pseudo = AutoLogisticPseudoLikelihood.Estimate(
                terms.Problem,
                terms.Parameterisation,
                false,
                work
            );
            return (pseudo.Outcome == GlmOutcome.Converged ? pseudo.Working : null, pseudo.Warnings);
        }

        return (
            terms.IndependentEstimate(work) is { } logistic ? [.. logistic, .. new double[terms.Weights.Count]] : null,
            []
        );
    }
}
