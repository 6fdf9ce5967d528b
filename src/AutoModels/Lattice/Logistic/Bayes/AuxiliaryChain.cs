using AutoModels.Fitting.Posterior;
using AutoModels.Lattice.Likelihood;
using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Lattice.Logistic.Ridges;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Bayes;

/// <summary>
/// A Metropolis chain in which a map drawn at each proposal stands in for the normalising constant. Hidden sites are
/// unknowns, redrawn from their conditional distributions between steps.
/// </summary>
internal sealed class AuxiliaryChain : IMarkovChain
{
    // The coefficients and the hidden sites pin each other, so they take several turns for each draw that is kept.
    private const int HiddenTurns = 4;
    private const int SweepsForStep = 3;
    private const int RefreshEvery = 4;
    private readonly AuxiliarySetup setup;
    private readonly BinaryTerms terms;
    private readonly JointBasis basis;
    private readonly RandomSource random;
    private readonly RandomWalk walk;
    private readonly BinarySampler sampler;
    private readonly Bridge? bridge;
    private readonly double[] map;
    private readonly double[] auxiliary;
    private readonly double[] warmUpMean;
    private readonly long seed;
    private Place current;
    private Place proposed;
    private BinaryField? anchor;
    private double[] pairSums;
    private double carried;
    private double offered;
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

        // Where most of the map is known, the posterior is too narrow for the long steps that a bridge allows.
        bridge = setup.Frame is null ? null : new(setup.Plan, random, work);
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
            // A step over a bridge is worth more than two without one.
            int steps = bridge is null ? 2 : 1;
            Hidden.Redraw(steps * SweepsForStep);
            pairSums = bridge is null ? terms.Weights.PairSums(map) : pairSums;
            for (int step = 0; step < steps; step++)
            {
                Step(warmUp);
            }

            if (turns++ % steps == 0)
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
        if (proposedPrior > double.NegativeInfinity)
        {
            DrawAuxiliary(proposed.Field.At(proposed.Point));
            logRatio = (bridge is null ? DirectRatio() : BridgedRatio(bridge)) + proposedPrior - LogPrior(current);
        }

        bool accepted = random.Accepts(logRatio);
        if (accepted)
        {
            (current, proposed) = (proposed, current);
            carried = offered;
            Hidden?.Follow(current.Field);
            if (bridge is not null)
            {
                Hidden!.TakeOffer();
            }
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

    private double DirectRatio()
    {
        double[] pairs = terms.Weights.PairSums(auxiliary);
        offered = (anchor ?? current.Field).Energy(auxiliary, pairs) - proposed.Field.Energy(auxiliary, pairs);
        double ofMap = proposed.Field.Energy(map, pairSums) - current.Field.Energy(map, pairSums);
        return ofMap + offered - (anchor is null ? 0 : carried);
    }

    // The hidden sites cross to the proposal while the auxiliary map crosses from it (Murray, Ghahramani and MacKay
    // 2006). Neither then holds a step to what a census would allow, so each perfect draw takes the chain further.
    private double BridgedRatio(Bridge over) =>
        Hidden!.Offer(over, current.Field, proposed.Field)
        + over.Cross(auxiliary, proposed.Field, current.Field, null, terms.Held);

    private double LogPrior(Place place) =>
        setup.Priors.LogDensity([.. place.Point, .. Detection]) + place.LogJacobian - Math.Log(place.Duration);

    // Møller's chain carries a map Y whose distribution is the model's at a fixed θ̃, and needs only Q(Y|θ̃) −
    // Q(Y|θ) of it. Redrawing Y from that distribution is a Gibbs step, and frees a chain that a lucky Y has made
    // stick.
    private void RefreshCarriedMap()
    {
        anchor ??= new BinaryField(terms).At(warmUpMean);
        DrawAuxiliary(anchor);
        double[] pairs = terms.Weights.PairSums(auxiliary);
        carried = anchor.Energy(auxiliary, pairs) - current.Field.Energy(auxiliary, pairs);
    }

    private void DrawAuxiliary(BinaryField at)
    {
        sampler.Set(at.Values, at.Dependence, terms.Held);
        sampler.Draw(seed, draws++, auxiliary, map);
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
