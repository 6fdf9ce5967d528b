using AutoModels.Fitting.Posterior;
using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Logistic.Bayes;

/// <summary>
/// One chain's hidden sites and detection coefficients. Given the map, the coefficients are those of a logistic
/// regression of the visits to its occupied sites.
/// </summary>
internal sealed class HiddenSites
{
    private readonly AuxiliarySetup setup;
    private readonly Evidence evidence;
    private readonly RandomSource random;
    private readonly BoundingChains chain;
    private readonly RandomWalk? walk;
    private readonly double[] given;
    private readonly double[] offered;

    // What the visits add to each site's log odds, now and at the proposal.
    private double[] added;
    private double[] proposedAdded;

    public HiddenSites(AuxiliarySetup setup, double[] detection, BinaryField field, RandomSource random)
    {
        this.setup = setup;
        this.random = random;
        evidence = setup.Evidence;
        Detection = detection;
        Map = [.. evidence.Known];
        given = new double[Map.Length];
        offered = new double[Map.Length];
        added = new double[Map.Length];
        proposedAdded = new double[Map.Length];
        ProbabilitySums = new double[Map.Length];
        evidence.Visits?.AddLogChances(detection, added);
        walk = evidence.Size == 0 ? null : new(InformationMatrix.Block(setup.Covariance, setup.Terms.Size..));
        chain = new(setup.Plan);
        Follow(field);
        chain.StartTogether(Map, 0);
    }

    public double[] Map { get; }

    public double[] Detection { get; private set; }

    /// <summary>Each site's conditional probability, summed over the kept draws.</summary>
    public double[] ProbabilitySums { get; }

    /// <summary>To be called when the model's coefficients have changed.</summary>
    public void Follow(BinaryField field)
    {
        field.Values.CopyTo(given, 0);
        Vectors.AddScaled(given, 1, added);
        chain.Set(given, field.Dependence, evidence.Held);
    }

    /// <summary>Takes a copy of the map over a bridge, and returns that crossing's log ratio.</summary>
    public double Offer(Bridge bridge, BinaryField from, BinaryField to)
    {
        Map.CopyTo(offered, 0);
        return bridge.Cross(offered, from, to, added, evidence.Held);
    }

    /// <summary>Moves to the map that was last offered.</summary>
    public void TakeOffer()
    {
        offered.CopyTo(Map, 0);
        chain.Write(Map);
    }

    public void Redraw(int sweeps)
    {
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            chain.Sweep(random.NextBits());
        }

        chain.Read(Map);
    }

    /// <summary>One Metropolis step for the detection coefficients, if there are any.</summary>
    /// <param name="point">The other coefficients, whose field this is.</param>
    public void UpdateDetection(double[] point, BinaryField field, bool warmUp)
    {
        if (walk is null)
        {
            return;
        }

        double[] proposal = new double[Detection.Length];
        walk.Propose(Detection, proposal, random);
        Array.Clear(proposedAdded);
        evidence.Visits!.AddLogChances(proposal, proposedAdded);
        double proposed = Vectors.Dot(proposedAdded, Map) + setup.Priors.LogDensity([.. point, .. proposal]);
        double current = Vectors.Dot(added, Map) + setup.Priors.LogDensity([.. point, .. Detection]);
        if (random.Accepts(proposed - current))
        {
            Detection = proposal;
            (added, proposedAdded) = (proposedAdded, added);
            Follow(field);
        }

        if (warmUp)
        {
            walk.Learn(Detection, proposed - current);
        }
    }

    public void AddProbabilities(BinaryField field, double[] scratch)
    {
        AutoLogisticModel.ConditionalProbabilities(setup.Terms.Weights, given, field.Dependence, Map, scratch);
        Vectors.AddScaled(ProbabilitySums, 1, scratch);
    }
}
