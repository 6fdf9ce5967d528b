using AutoModels.Fitting.Posterior;
using AutoModels.Lattice.Likelihood;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Bayes;

/// <summary>What the chains of one fit share.</summary>
/// <param name="Start">A point near the middle of the posterior, in the problem's basis.</param>
/// <param name="Covariance">A first guess at the posterior covariance, were no response missing.</param>
internal sealed record AuxiliarySetup(
    BinaryTerms Terms,
    SweepPlan Plan,
    SamplerChoice Sampler,
    CoefficientPriors Priors,
    BayesAlgorithm Algorithm,
    double[] Start,
    SquareMatrix Covariance
);

/// <summary>
/// A Metropolis chain in which a map drawn at each proposal stands in for the normalising constant. Missing responses
/// are unknowns, redrawn from their conditional distributions between steps.
/// </summary>
internal sealed class AuxiliaryChain : IMarkovChain
{
    // The coefficients and the missing responses pin each other, so they take several turns for each draw that is kept.
    private const int TurnsWithMissing = 8,
        RefreshEvery = 4;
    private readonly AuxiliarySetup setup;
    private readonly BinaryTerms terms;
    private readonly RandomSource random;
    private readonly RandomWalk walk;
    private readonly BinarySampler sampler;
    private readonly BinarySampler? filler;
    private readonly double[] map,
        auxiliary,
        warmUpMean;
    private readonly long seed;
    private BinaryField field,
        proposedField;
    private BinaryField? anchor;
    private double[] point,
        proposal,
        pairSums;
    private double logPrior,
        carried;
    private long draws,
        warmUpSteps;

    public AuxiliaryChain(AuxiliarySetup setup, RandomSource random, Work work)
    {
        (this.setup, this.random, terms, seed) = (setup, random, setup.Terms, (long)random.NextBits());
        (walk, sampler) = (new(setup.Covariance), new(setup.Plan, setup.Sampler, work));
        filler = terms.Unsurveyed.Length > 0 ? new(setup.Plan, new(GibbsSweeps: 2), work) : null;
        (map, auxiliary, ProbabilitySums) = (
            [.. terms.Observed],
            new double[terms.SiteCount],
            new double[filler is null ? 0 : terms.SiteCount]
        );
        (proposal, warmUpMean) = (new double[terms.Size], [.. setup.Start]);

        // Chains start apart, so that R-hat can see if they fail to mix.
        walk.Propose(setup.Start, proposal, random);
        point = setup.Priors.Admit(proposal);
        (field, proposedField) = (new BinaryField(terms).At(point), new(terms));
        pairSums = terms.Weights.PairSums(map);
        logPrior = setup.Priors.LogDensity(point);
    }

    /// <summary>With missing responses: each site's conditional probability, summed over the kept draws.</summary>
    public double[] ProbabilitySums { get; }

    /// <summary>The steps after warm-up.</summary>
    public long Steps { get; private set; }

    public long Accepted { get; private set; }

    public void Advance(bool warmUp)
    {
        for (int turn = 0; turn < (filler is null ? 1 : TurnsWithMissing); turn++)
        {
            if (filler is not null)
            {
                filler.Set(field.Values, field.Dependence, terms.Problem.Response);
                filler.Draw(seed, draws++, map, map);
                pairSums = terms.Weights.PairSums(map);
            }

            // Møller's acceptance rate stays low however short the step, so it cannot be tuned by: warm-up is always by
            // exchange.
            if (!warmUp && setup.Algorithm == BayesAlgorithm.Moller && Steps % RefreshEvery == 0)
            {
                RefreshCarriedMap();
            }

            Step(warmUp);
        }
    }

    public void Record(Span<double> values)
    {
        point.CopyTo(values);
        terms.Problem.Basis.ToOriginalInPlace(values);
        if (filler is not null)
        {
            double occupiedSites = Vectors.Dot(map, map);
            values[terms.Size] = occupiedSites;
            AutoLogisticModel.ConditionalProbabilities(terms.Weights, field.Values, field.Dependence, map, auxiliary);
            Vectors.AddScaled(ProbabilitySums, 1, auxiliary);
        }
    }

    private void Step(bool warmUp)
    {
        walk.Propose(point, proposal, random);
        double proposedPrior = setup.Priors.LogDensity(proposal),
            logRatio = double.NegativeInfinity,
            offered = 0;
        if (proposedPrior > double.NegativeInfinity)
        {
            double[] auxiliaryPairs = DrawAuxiliary(proposedField.At(proposal));
            offered =
                (anchor ?? field).Energy(auxiliary, auxiliaryPairs) - proposedField.Energy(auxiliary, auxiliaryPairs);
            logRatio =
                proposedField.Energy(map, pairSums)
                - field.Energy(map, pairSums)
                + offered
                - (anchor is null ? 0 : carried)
                + proposedPrior
                - logPrior;
        }

        bool accepted = random.Accepts(logRatio);
        if (accepted)
        {
            (point, proposal, field, proposedField, logPrior, carried) = (
                proposal,
                point,
                proposedField,
                field,
                proposedPrior,
                offered
            );
        }

        if (!warmUp)
        {
            (Steps, Accepted) = (Steps + 1, Accepted + (accepted ? 1 : 0));
            return;
        }

        walk.Learn(point, logRatio);
        double share = 2.0 / (++warmUpSteps + 1);
        Vectors.Scale(warmUpMean, 1 - share);
        Vectors.AddScaled(warmUpMean, share, point);
    }

    // Møller's chain carries a map Y whose distribution is the model's at a fixed θ̃, and needs only Q(Y|θ̃) − Q(Y|θ)
    // of it. Redrawing Y from that distribution is a Gibbs step, and frees a chain that a lucky Y has made stick.
    private void RefreshCarriedMap()
    {
        anchor ??= new BinaryField(terms).At(warmUpMean);
        double[] pairs = DrawAuxiliary(anchor);
        carried = anchor.Energy(auxiliary, pairs) - field.Energy(auxiliary, pairs);
    }

    private double[] DrawAuxiliary(BinaryField at)
    {
        sampler.Set(at.Values, at.Dependence, terms.Held);
        sampler.Draw(seed, draws++, auxiliary, map);
        return terms.Weights.PairSums(auxiliary);
    }
}
