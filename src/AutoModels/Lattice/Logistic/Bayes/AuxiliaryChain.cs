using AutoModels.Fitting.Posterior;
using AutoModels.Lattice.Likelihood;
using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Lattice.Logistic.Ridges;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Bayes;

/// <summary>What the chains of one fit share.</summary>
/// <param name="Start">A point near the middle of the posterior, in the working basis.</param>
/// <param name="Covariance">A first guess at the posterior covariance, were the map known.</param>
internal sealed record AuxiliarySetup(
    BinaryTerms Terms,
    Evidence Evidence,
    SweepPlan Plan,
    AutoLogisticOptions Options,
    CoefficientPriors Priors,
    double[] Start,
    SquareMatrix Covariance
)
{
    /// <summary>The coordinates that the chains walk in, or null for the coefficients themselves.</summary>
    public RidgeFrame? Frame { get; init; }
}

/// <summary>
/// A Metropolis chain in which a map drawn at each proposal stands in for the normalising constant. Hidden sites are
/// unknowns, redrawn from their conditional distributions between steps.
/// </summary>
internal sealed class AuxiliaryChain : IMarkovChain
{
    // The coefficients and the hidden sites pin each other, so they take several turns for each draw that is kept.
    private const int HiddenTurns = 4;
    private const int StepsInTurn = 2;
    private const int RefreshEvery = 4;
    private readonly AuxiliarySetup setup;
    private readonly BinaryTerms terms;
    private readonly JointBasis basis;
    private readonly RandomSource random;
    private readonly RandomWalk walk;
    private readonly BinarySampler sampler;
    private readonly double[] map;
    private readonly double[] auxiliary;
    private readonly double[] warmUpMean;
    private readonly long seed;
    private Place current;
    private Place proposed;
    private BinaryField? anchor;
    private double[] pairSums;
    private double carried;
    private double clock;
    private long turns;
    private long draws;
    private long warmUpSteps;

    public AuxiliaryChain(AuxiliarySetup setup, RandomSource random, Work work)
    {
        this.setup = setup;
        this.random = random;
        terms = setup.Terms;
        basis = JointBasis.Of(terms, setup.Evidence);
        seed = (long)random.NextBits();
        sampler = new(setup.Plan, setup.Options.Sampler, work);
        auxiliary = new double[terms.SiteCount];
        warmUpMean = setup.Start[..terms.Size];
        current = new(terms, setup.Frame);
        proposed = new(terms, setup.Frame);

        // Chains start apart, so that R-hat can see if they fail to mix.
        SquareMatrix ofMap = InformationMatrix.Block(setup.Covariance, ..terms.Size);
        double[] start = [.. setup.Start];
        new RandomWalk(ofMap).Propose(warmUpMean, start, random);
        start = setup.Priors.Admit(start);
        (setup.Frame?.ToPosition(start) ?? start[..terms.Size]).CopyTo(current.Position, 0);
        current.Locate();
        current.Field.At(current.Point);
        walk = new(setup.Frame is null ? ofMap : 0.2 * setup.Frame.Covariance);
        Hidden = setup.Evidence.IsCensus ? null : new(setup, start[terms.Size..], current.Field, random);
        map = Hidden?.Map ?? terms.Observed;
        pairSums = terms.Weights.PairSums(map);
    }

    /// <summary>Null for a census.</summary>
    public HiddenSites? Hidden { get; }

    /// <summary>The steps after warm-up.</summary>
    public long Steps { get; private set; }

    public long Accepted { get; private set; }

    private double[] Detection => Hidden?.Detection ?? [];

    public void Advance(bool warmUp)
    {
        if (Hidden is null)
        {
            Step(warmUp);
            return;
        }

        // The chain visits a point in proportion to its posterior over its duration, and draws are kept at even times.
        // So they follow the posterior itself.
        for (; clock < HiddenTurns; clock += current.Duration)
        {
            Hidden.Redraw();
            pairSums = terms.Weights.PairSums(map);
            for (int step = 0; step < StepsInTurn; step++)
            {
                Step(warmUp);
            }

            if (turns++ % 2 == 0)
            {
                Hidden.UpdateDetection(current.Point, current.Field, warmUp);
            }
        }

        clock -= HiddenTurns;
    }

    public void Record(Span<double> values)
    {
        basis.ToOriginal([.. current.Point, .. Detection]).CopyTo(values);
        if (Hidden is not null)
        {
            values[basis.Size] = Vectors.Dot(map, map);
            Hidden.AddProbabilities(current.Field, auxiliary);
        }
    }

    private void Step(bool warmUp)
    {
        // Møller's acceptance rate stays low however short the step, so it cannot be tuned by: warm-up is always by
        // exchange.
        if (!warmUp && setup.Options.Algorithm == BayesAlgorithm.Moller && Steps % RefreshEvery == 0)
        {
            RefreshCarriedMap();
        }

        walk.Propose(current.Position, proposed.Position, random);
        proposed.Locate();
        double proposedPrior = LogPrior(proposed);
        double logRatio = double.NegativeInfinity;
        double offered = 0;
        if (proposedPrior > double.NegativeInfinity)
        {
            BinaryField field = proposed.Field.At(proposed.Point);
            double[] auxiliaryPairs = DrawAuxiliary(field);
            offered =
                (anchor ?? current.Field).Energy(auxiliary, auxiliaryPairs) - field.Energy(auxiliary, auxiliaryPairs);
            logRatio =
                field.Energy(map, pairSums)
                - current.Field.Energy(map, pairSums)
                + offered
                - (anchor is null ? 0 : carried)
                + proposedPrior
                - LogPrior(current);
        }

        bool accepted = random.Accepts(logRatio);
        if (accepted)
        {
            (current, proposed) = (proposed, current);
            carried = offered;
            Hidden?.Follow(current.Field);
        }

        if (!warmUp)
        {
            Steps++;
            Accepted += accepted ? 1 : 0;
            return;
        }

        // A frame's shape is better than a short warm-up could learn, so there the walk is shown no movement, and tunes
        // only its size.
        walk.Learn(setup.Frame is null ? current.Position : new double[terms.Size], logRatio);
        double share = 2.0 / (++warmUpSteps + 1);
        Vectors.Scale(warmUpMean, 1 - share);
        Vectors.AddScaled(warmUpMean, share, current.Point);
    }

    private double LogPrior(Place place) =>
        setup.Priors.LogDensity([.. place.Point, .. Detection]) + place.LogJacobian - Math.Log(place.Duration);

    // Møller's chain carries a map Y whose distribution is the model's at a fixed θ̃, and needs only Q(Y|θ̃) −
    // Q(Y|θ) of it. Redrawing Y from that distribution is a Gibbs step, and frees a chain that a lucky Y has made
    // stick.
    private void RefreshCarriedMap()
    {
        anchor ??= new BinaryField(terms).At(warmUpMean);
        double[] pairs = DrawAuxiliary(anchor);
        carried = anchor.Energy(auxiliary, pairs) - current.Field.Energy(auxiliary, pairs);
    }

    private double[] DrawAuxiliary(BinaryField at)
    {
        sampler.Set(at.Values, at.Dependence, terms.Held);
        sampler.Draw(seed, draws++, auxiliary, map);
        return terms.Weights.PairSums(auxiliary);
    }

    /// <summary>A position of the walk, with the coefficients that it stands for and room for their field.</summary>
    private sealed class Place(BinaryTerms terms, RidgeFrame? frame)
    {
        public double[] Position { get; } = new double[terms.Size];

        public double[] Point { get; } = new double[terms.Size];

        public BinaryField Field { get; } = new(terms);

        public double LogJacobian { get; private set; }

        /// <inheritdoc cref="RidgeFrame.Duration"/>
        public double Duration { get; private set; }

        public void Locate()
        {
            Position.CopyTo(Point, 0);
            LogJacobian = frame?.ToPoint(Position, Point) ?? 0;
            Duration = frame?.Duration(Point) ?? 1;
        }
    }
}
