using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Numerics;

namespace AutoModels.Lattice.Logistic.Ridges;

/// <summary>The best coefficients at one value of η.</summary>
/// <param name="Level">Their log-likelihood, less that where the trace began.</param>
/// <param name="Sample">The sample, drawn nearby, from which they were found.</param>
internal sealed record RidgeNode(double[] Point, double Level, LikelihoodSample Sample);

/// <summary>
/// The profile likelihood of one η. It is traced outwards from a point near the maximum, and its height comes from
/// integrating the score along the way. That needs no curvature in η, which is what a thin survey hides.
/// </summary>
internal sealed class Ridge
{
    private const int MostNodesEachWay = 24;
    private const int MostCorrections = 4;

    // In standard errors, and in η times a site's total weight.
    private const double UsualStep = 0.7;
    private const double LongestPull = 1;
    private const double ShortestPull = 0.15;
    private readonly SimulatedSurface surface;
    private readonly List<RidgeNode> nodes = [];
    private readonly int[] terms;
    private readonly double depth;

    /// <param name="terms">Where the η lies among the coefficients. Several move together, by equal amounts.</param>
    /// <param name="depth">How far below its peak to follow the log-likelihood.</param>
    public Ridge(SimulatedSurface surface, LikelihoodSample start, int[] terms, double depth)
    {
        this.surface = surface;
        this.terms = terms;
        this.depth = depth;
        TotalWeight = terms.Sum(term => surface.Terms.MeanTotalWeights[term - surface.Terms.Layout.EffectCount]);
        RidgeNode first = Lift(start, 0);
        nodes.Add(first);
        double[] together = InformationMatrix.Indicator(first.Point.Length, terms);
        double[] tangent = LinearCombination.Moved(together, -1, start.Stepper(terms) * (start.Information * together));
        double curvature = Math.Max(0, start.Information.QuadraticForm(tangent));
        double step = Math.Min(UsualStep / Math.Sqrt(curvature), LongestPull / TotalWeight);
        IsOpenAbove = !Follow(first, tangent, step);
        IsOpenBelow = !Follow(first, nodes.Count > 1 ? Secant(first, nodes[1]) : tangent, -step);
        nodes.Sort((left, right) => left.Point[Term].CompareTo(right.Point[Term]));
    }

    public int Term => terms[0];

    /// <summary>An average site's total weight, which sets the scale of η.</summary>
    public double TotalWeight { get; }

    /// <summary>In order of η.</summary>
    public IReadOnlyList<RidgeNode> Nodes => nodes;

    /// <summary>Whether the trace had to stop before the likelihood had fallen by its depth.</summary>
    public bool IsOpenAbove { get; }

    public bool IsOpenBelow { get; }

    /// <summary>Whether the highest point is an end of the trace, so that no maximum was found.</summary>
    public bool PeaksAtEnd => Highest == 0 || Highest == nodes.Count - 1;

    private int Highest => nodes.IndexOf(nodes.MaxBy(node => node.Level)!);

    /// <summary>The top of the parabola through the highest node and those beside it.</summary>
    public RidgeNode Peak()
    {
        RidgeNode top = nodes[Highest];
        if (PeaksAtEnd)
        {
            return top;
        }

        (RidgeNode left, RidgeNode right) = (nodes[Highest - 1], nodes[Highest + 1]);
        double before = top.Point[Term] - left.Point[Term];
        double after = right.Point[Term] - top.Point[Term];
        double rise = (top.Level - left.Level) / before;
        double fall = (top.Level - right.Level) / after;
        double slope = ((rise * after) - (fall * before)) / (before + after);
        double shift = slope == 0 ? 0 : slope * (before + after) / (2 * (rise + fall));
        double[] point = LinearCombination.Moved(top.Point, shift, Secant(top, shift < 0 ? left : right));
        return top with { Point = point, Level = top.Level + (slope * shift / 2) };
    }

    /// <summary>Adds nodes in one direction, and says whether the likelihood fell far enough there.</summary>
    private bool Follow(RidgeNode from, double[] tangent, double step)
    {
        double height = 0;
        double lastSlope = double.NaN;
        for (int count = 0; count < MostNodesEachWay; count++)
        {
            if (SampleNear(LinearCombination.Moved(from.Point, step, tangent)) is not { } sample)
            {
                if (Math.Abs(step) * TotalWeight < 2 * ShortestPull)
                {
                    return false;
                }

                step /= 2;
                continue;
            }

            // The trapezium rule, which is exact where the log-likelihood is quadratic.
            double[] chord = LinearCombination.Moved(sample.Origin, -1, from.Sample.Origin);
            height += (Vectors.Dot(chord, from.Sample.Score) + Vectors.Dot(chord, sample.Score)) / 2;
            RidgeNode next = Lift(sample, height);
            nodes.Add(next);
            if (next.Level < nodes.Max(node => node.Level) - depth && next.Level < from.Level)
            {
                return true;
            }

            double slope = (next.Level - from.Level) / step;
            step = NextStep(step, slope, lastSlope);
            tangent = Secant(from, next);
            from = next;
            lastSlope = slope;
        }

        return false;
    }

    // The step is kept to where neither the slope nor its change moves the log-likelihood by much more than 1.
    private double NextStep(double step, double slope, double lastSlope)
    {
        double length = Math.Min(1.5 * Math.Abs(step), LongestPull / TotalWeight);
        length = Math.Min(length, 1.2 / Math.Abs(slope));
        if (!double.IsNaN(lastSlope))
        {
            length = Math.Min(length, UsualStep / Math.Sqrt(Math.Abs((slope - lastSlope) / step)));
        }

        return Math.CopySign(Math.Max(length, Math.Abs(step) / 2), step);
    }

    /// <summary>A sample at the point's η and within a standard error of the ridge, or null if none is had.</summary>
    private LikelihoodSample? SampleNear(double[] point)
    {
        for (int correction = 0; correction < MostCorrections; correction++)
        {
            if (surface.At(point, surface.PilotCount) is not { } sample)
            {
                return null;
            }

            double[] step = sample.Stepper(terms) * sample.Score;
            if (Vectors.Dot(step, sample.Score) < 0.6 + (6.0 * point.Length / sample.Count))
            {
                return sample;
            }

            point = LinearCombination.Moved(point, Math.Min(1, 1 / surface.LargestMove(step)), step);
        }

        return null;
    }

    private RidgeNode Lift(LikelihoodSample sample, double height)
    {
        double[] step = sample.Stepper(terms) * sample.Score;
        return new(
            LinearCombination.Moved(sample.Origin, 1, step),
            height + (Vectors.Dot(step, sample.Score) / 2),
            sample
        );
    }

    /// <summary>The change in every coefficient for a unit change in η.</summary>
    private double[] Secant(RidgeNode from, RidgeNode to)
    {
        double[] secant = LinearCombination.Moved(to.Point, -1, from.Point);
        Vectors.Scale(secant, 1 / secant[Term]);
        return secant;
    }
}
