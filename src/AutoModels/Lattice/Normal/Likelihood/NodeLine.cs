using System.Collections.Concurrent;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Lattice.Normal.Likelihood;

/// <summary>
/// With one η, factorisations are made once, at evenly spaced nodes of t = logit(η's place in its valid range), and
/// shared by all refits. What they give is analytic within π of the real t axis, so a few nodes interpolate it to nine
/// digits. The profile itself may be far too sharp for that.
/// </summary>
internal sealed class NodeLine(NormalProfile profile, ValidRange range, bool isCentred)
{
    private const double Spacing = 0.125;
    private const int LastNode = 130;
    private const int LongestJump = 16;
    private readonly ConcurrentDictionary<int, Lazy<Node?>> nodes = new();

    // The traditional exponent is a difference of terms that grow with the squared mean, so it needs more digits.
    private int Reach => isCentred ? 3 : 6;

    /// <summary>
    /// Climbs to the maximum from a first guess at η. Null means that the likelihood rises all the way to an end of the
    /// range.
    /// </summary>
    /// <returns>The maximum, and a source of other nodes that is quick near it.</returns>
    public (Node Top, Func<double[], Node?> Near)? Maximise(Func<Node?, Slice?> sliceAt, double guess, Work work)
    {
        int centre = HighestNode(sliceAt, (int)Math.Round(Math.Clamp(PositionOf(guess), -80, 80)), work);
        Prepare(centre, Reach, work);
        Node[] stencil =
        [
            .. Enumerable.Range(centre - Reach, (2 * Reach) + 1).Select(node => NodeAt(node, work)).OfType<Node>(),
        ];
        if (stencil.Length <= 2 * Reach)
        {
            return null;
        }

        double Depth(double position) =>
            -sliceAt(Between(stencil, centre, position))?.LogLikelihood ?? double.PositiveInfinity;
        Node? Near(double[] dependence) =>
            PositionOf(dependence[0]) is var position && Math.Abs(position - centre) <= 2
                ? Between(stencil, centre, position)
                : profile.At(dependence, work);
        double top = Optimiser.MinimiseOnLine(Depth, centre - 1, centre + 1, 1e-8, work).Point[0];
        return (Between(stencil, centre, top), Near);
    }

    private int HighestNode(Func<Node?, Slice?> sliceAt, int centre, Work work)
    {
        double Height(int node) => sliceAt(NodeAt(node, work))?.LogLikelihood ?? double.NegativeInfinity;
        while (true)
        {
            Prepare(centre, 1, work);
            double left = Height(centre - 1);
            double middle = Height(centre);
            double right = Height(centre + 1);
            if (!(Math.Max(left, right) > middle))
            {
                return centre;
            }

            // To the top of the parabola through the three, if that is higher than the next node.
            int way = right > left ? 1 : -1;
            double bend = (2 * middle) - left - right;
            int jump =
                bend > 0 && double.IsFinite(bend)
                    ? (int)Math.Clamp(Math.Round(Math.Abs(right - left) / (2 * bend)), 1, LongestJump)
                    : LongestJump;
            centre += way * (Height(centre + (way * jump)) > Math.Max(left, right) ? jump : 1);
        }
    }

    private void Prepare(int centre, int reach, Work work) =>
        work.For("Maximising the likelihood", (2 * reach) + 1, i => NodeAt(centre - reach + i, work));

    // Lagrange's polynomial through the nodes round the centre.
    private Node Between(Node[] stencil, int centre, double position)
    {
        double logDeterminant = 0;
        SquareMatrix products = SquareMatrix.Zero(stencil[0].Products.Size);
        for (int i = -Reach; i <= Reach; i++)
        {
            double share = 1;
            for (int j = -Reach; j <= Reach; j++)
            {
                share *= j == i ? 1 : (position - centre - j) / (i - j);
            }

            logDeterminant += share * stencil[i + Reach].LogDeterminant;
            Vectors.AddScaled(products.Values, share, stencil[i + Reach].Products.Values);
        }

        return new([DependenceAt(position)], logDeterminant, products);
    }

    private double DependenceAt(double position) =>
        double.Lerp(range.Lower, range.Upper, LogisticCurve.Probability(Spacing * position));

    private double PositionOf(double dependence) =>
        LogisticCurve.Logit((dependence - range.Lower) / (range.Upper - range.Lower)) / Spacing;

    private Node? NodeAt(int node, Work work) =>
        Math.Abs(node) > LastNode
            ? null
            : nodes.GetOrAdd(node, _ => new(() => profile.At([DependenceAt(node)], work))).Value;
}
