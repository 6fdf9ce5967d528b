using AutoModels.Lattice.Logistic.Hidden;

namespace AutoModels.Lattice.Logistic.Likelihood;

/// <summary>
/// The likelihood of some evidence, which is Z given the evidence over Z. It is known only by drawing maps, and each
/// sample that is asked for is independent of those before it.
/// </summary>
internal sealed class SimulatedSurface(BinaryTerms terms, JointDraws draws, Evidence evidence, long seed, Work work)
{
    // η times a site's total weight. No survey can tell stronger dependence than this from infinite.
    private const double StrongestPull = 16;
    private int samples;

    public BinaryTerms Terms => terms;

    public JointDraws Draws => draws;

    public Evidence Evidence => evidence;

    public Work Work => work;

    public JointBasis Basis { get; } = JointBasis.Of(terms, evidence);

    /// <summary>The size of a sample that is only to find the way.</summary>
    public int PilotCount => Math.Max(400, 40 * Basis.Size);

    /// <summary>The maps drawn so far, counting a pair as one.</summary>
    public long Drawn { get; private set; }

    /// <summary>A seed for draws that are no part of any sample.</summary>
    public long OwnSeed(int purpose) => JointDraws.Stream(seed, -purpose);

    /// <summary>The model's maps at a point, and its maps given the evidence.</summary>
    public (MapDistribution Free, MapDistribution Given) Distributions(double[] working, int? spacing)
    {
        BinaryField field = new BinaryField(terms).At(working);
        var free = new MapDistribution(field.Values, field.Dependence, terms.Held, evidence.Known)
        {
            Spacing = spacing,
        };
        return (free, free with { Field = evidence.Given(field.Values, working), Held = evidence.Held });
    }

    /// <summary>
    /// A sample at a point. Hidden sites can leave the likelihood so flat that a search strays to where dependence is
    /// too strong to draw from, and there it is null.
    /// </summary>
    public LikelihoodSample? At(double[] working, int count)
    {
        int? spacing = null;
        if (!evidence.IsCensus)
        {
            MapDistribution free = Distributions(working, null).Free;
            bool isBounded =
                free.Dependence.Zip(terms.MeanTotalWeights, (eta, total) => Math.Abs(eta) * total).Max()
                <= StrongestPull;
            if (!isBounded || draws.MeetingTime(free) is not int meeting)
            {
                return null;
            }

            // A map forgets its last state in about an eighth of the time that the two extremes take to meet.
            spacing = Math.Clamp(meeting / 8, 2, 12);
        }

        Drawn += count;
        return new(this, working, spacing, count, JointDraws.Stream(seed, samples++));
    }

    /// <summary>About the most that a change of one coefficient moves a site's log odds.</summary>
    public double LargestMove(double[] change) =>
        change[terms.Size..].Select(Math.Abs).Append(terms.LargestMove(change[..terms.Size])).Max();
}
