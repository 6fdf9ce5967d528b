using AutoModels.Fitting;
using AutoModels.Fitting.Posterior;
using AutoModels.Fitting.Regression;
using AutoModels.Lattice.Likelihood;
using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Lattice.Logistic.Pseudo;
using AutoModels.Lattice.Logistic.Ridges;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Bayes;

/// <summary>The posterior of an autologistic model and, where sites are hidden, of the map and its total.</summary>
internal static class AutoLogisticBayes
{
    // The default prior rests on the ridge, so that is traced with the same draws whatever the user's seed.
    private const long RidgeSeed = 0;

    public static AutoLogisticFit Fit(BinaryTerms terms, AutoLogisticOptions options, Work work)
    {
        FitResult outline = terms.Problem.Result(
            AutoLogisticModel.TitleOf(terms.Parameterisation),
            nameof(AutoLogisticMethod.Bayes)
        );
        var evidence = Evidence.OfSurvey(terms);
        HiddenEstimate estimate = Sample(
            outline with
            {
                Details = [.. outline.Details, .. HiddenDoubts.Unsurveyed(terms)],
            },
            terms,
            evidence,
            options,
            work
        );
        return new(
            estimate.Result,
            new(terms.Problem.Weights, terms.Parameterisation, false)
            {
                Sampler = options.Sampler,
                Probabilities = evidence.IsCensus ? null : estimate.ProbabilitiesWhereComplete(terms.Problem.Design),
            }
        );
    }

    public static HiddenEstimate Sample(
        FitResult outline,
        BinaryTerms terms,
        Evidence evidence,
        AutoLogisticOptions options,
        Work work
    )
    {
        var basis = JointBasis.Of(terms, evidence);
        bool isCensus = evidence.IsCensus;
        ChainSettings settings = options.Bayes.Settings(Math.Max(5, basis.Size) * (isCensus ? 100 : 40));
        settings = settings with
        {
            MostIterations = Math.Max(settings.FirstIterations, (isCensus ? 1_000_000 : 200_000) / settings.Chains),
        };
        (AuxiliarySetup setup, string[] warnings) = Prepare(terms, evidence, options, settings.Seed, work);

        // A sparse survey's first round says little of how long the chains must be, and an overshoot there is costly.
        settings = setup.Frame is null ? settings : settings with { MostGrowth = 2 };
        (DrawTable draws, AuxiliaryChain[] chains) = MarkovChains.Run(
            isCensus ? basis.Names : [.. basis.Names, ParameterName.OccupiedSites],
            settings,
            (_, random) => new AuxiliaryChain(setup, random, work),
            work
        );

        double acceptance = 100.0 * chains.Sum(chain => chain.Accepted) / chains.Sum(chain => chain.Steps);
        string algorithm =
            $"{options.Algorithm}, with {options.Sampler.Describe()}; "
            + $"{Phrase.Number(acceptance, 2)}% of steps accepted";
        FitResult result = outline with
        {
            Details = [.. outline.Details, new("Algorithm", algorithm)],
            Warnings =
            [
                .. outline.Warnings,
                .. warnings,
                .. setup.Priors.CancelsVolume ? [] : PriorPull.Warnings(draws, terms),
                .. options.Sampler.Warnings(),
            ],
        };
        return Report(
            result,
            setup.Priors,
            draws,
            settings,
            chains.Select(chain => chain.Hidden?.ProbabilitySums ?? [])
        );
    }

    /// <param name="probabilitySums">For each chain: every site's probability, summed over its draws.</param>
    public static HiddenEstimate Report(
        FitResult outline,
        CoefficientPriors priors,
        DrawTable draws,
        ChainSettings settings,
        IEnumerable<double[]> probabilitySums
    )
    {
        JointBasis basis = priors.Basis;
        FitResult result = outline with
        {
            Details = [.. outline.Details, new("Priors", priors.Describe())],
            Warnings = [.. outline.Warnings, .. priors.BoundWarnings(draws)],
        };
        double[][] sums = [.. probabilitySums];
        double[] probabilities = LinearCombination.Of(
            sums,
            Vectors.Filled(sums.Length, 1.0 / draws.Count),
            null,
            sums[0].Length
        );
        return new(PosteriorSummary.Report(result, draws, basis.MapSize, settings), probabilities)
        {
            Covariance = SquareMatrix.Covariance([
                .. Enumerable.Range(0, draws.Count).Select(draw => draws.Row(draw)[..basis.Size]),
            ]),
        };
    }

    /// <summary>
    /// The warning for a likelihood that has no maximum, or an error unless the priors make up for it.
    /// </summary>
    public static string Unbounded(CoefficientPriors priors) =>
        !priors.AreProper
            ? throw Errors.BadArgument(
                "ImproperPrior",
                "A term separates presences from absences, so with a flat prior there may be no posterior. "
                    + "Give every coefficient a proper prior."
            )
        : priors.Basis.Detection is null
            ? "Separation: a term can predict some responses perfectly, "
                + "so the data do not bound its coefficient, and its posterior rests on the prior."
        : "The visits do not bound occupancy: they fit best with some or all sites certain to be occupied, or certain "
            + "to be empty. So the posterior rests on the prior. More repeat visits, or fewer terms, would help.";

    private static (AuxiliarySetup Setup, string[] Warnings) Prepare(
        BinaryTerms terms,
        Evidence evidence,
        AutoLogisticOptions options,
        long seed,
        Work work
    )
    {
        var plan = new SweepPlan(terms.Problem.Weights);
        var surface = new SimulatedSurface(terms, new(terms, plan, options.Sampler, work), evidence, RidgeSeed, work);
        (double[]? estimate, string[] warnings) = FirstEstimate(surface);
        var sparse = SparseSurvey.Of(surface, estimate);
        var priors = new CoefficientPriors(surface.Basis, terms.MeanTotalWeights, options.Bayes.Priors, sparse);
        double[] near = priors.Admit(sparse?.Frame?.Best ?? estimate ?? new double[surface.Basis.Size]);
        var pilot = new LikelihoodSample(
            surface,
            near,
            null,
            Math.Max(200, 20 * terms.Size),
            JointDraws.Stream(seed, -1)
        );
        (double[] start, SquareMatrix covariance) = priors.Combine(near, pilot.CompleteInformation);

        // Møller's chain sticks where it is far from its one anchor, and a frame would send it there more often.
        RidgeFrame? frame = options.Algorithm == BayesAlgorithm.Exchange ? sparse?.Frame : null;
        return (
            new(terms, evidence, plan, options, priors, start, covariance) { Frame = frame },
            estimate is null ? [Unbounded(priors)] : warnings
        );
    }

    /// <summary>
    /// The pseudo-likelihood estimate or, with sites hidden, that for independent sites. Null if it is not finite.
    /// </summary>
    private static (double[]? Estimate, string[] Warnings) FirstEstimate(SimulatedSurface surface)
    {
        BinaryTerms terms = surface.Terms;
        if (surface.Evidence.IsCensus)
        {
            PseudoEstimate pseudo = AutoLogisticPseudoLikelihood.Estimate(
                terms.Problem,
                terms.Parameterisation,
                false,
                surface.Work
            );
            return (pseudo.Outcome == GlmOutcome.Converged ? pseudo.Working : null, pseudo.Warnings);
        }

        double[]? plain = IndependentLikelihood.Of(terms, surface.Evidence).FiniteMaximum(surface.Work);
        return (plain is null ? null : surface.Basis.WithoutDependence(plain), []);
    }
}
