using AutoModels.Data.Search;
using AutoModels.Numerics;

namespace AutoModels.Data.Grids;

/// <summary>The way from one place to another.</summary>
internal readonly record struct Offset(double X, double Y)
{
    public double Length => double.Hypot(X, Y);

    public double Cross(Offset other) => (X * other.Y) - (Y * other.X);

    public double Dot(Offset other) => (X * other.X) + (Y * other.Y);

    public Offset Plus(Offset other, double times) => new(X + (times * other.X), Y + (times * other.Y));
}

/// <summary>The two shortest steps from which every centre of a lattice is reached, the shorter first.</summary>
internal sealed record LatticeBasis(Offset First, Offset Second)
{
    public const int FewestSites = 7;

    private const int SampledSites = 101;
    private const int SitesSearched = 25;
    private const int SitesChecked = 8;

    // The share of a step by which rounding and bending may move a near centre.
    private const double Slack = 0.06;

    /// <summary>The area of the parallelogram on the two steps, which is that of a cell of any shape.</summary>
    public double Area => Math.Abs(First.Cross(Second));

    public bool IsHexagonal => Diagonal.Length < 1.15 * First.Length;

    /// <summary>A little past the farthest centre whose cell shares a side.</summary>
    public double NeighbourDistance => 1.1 * (IsHexagonal ? Diagonal : Second).Length;

    private Offset Diagonal => Second.Plus(First, First.Dot(Second) > 0 ? -1 : 1);

    /// <summary>The basis that most sites see among their nearest neighbours, or null if they see none.</summary>
    public static LatticeBasis? Find(Locations centres, LocationTree tree)
    {
        int sampled = Math.Min(SampledSites, centres.Count);
        List<LatticeBasis> seen =
        [
            .. Sample
                .EvenlySpaced(centres.Count, sampled)
                .Select(site => Around(site, centres, tree))
                .OfType<LatticeBasis>()
                .OrderBy(basis => basis.Area),
        ];
        if (seen.Count == 0)
        {
            return null;
        }

        double usualArea = seen[seen.Count / 2].Area;
        List<LatticeBasis> agreeing = seen.FindAll(basis => Math.Abs((basis.Area / usualArea) - 1) < 0.2);
        return agreeing.Count >= 0.8 * sampled ? agreeing[agreeing.Count / 2] : null;
    }

    /// <summary>How many of each step make up an offset.</summary>
    public (double First, double Second) StepsTo(Offset offset) =>
        (offset.Cross(Second) / First.Cross(Second), First.Cross(offset) / First.Cross(Second));

    /// <summary>Whether a point at this offset from a centre is no nearer to where another centre would be.</summary>
    public bool CellHolds(Offset offset)
    {
        bool IsShortOfHalfway(Offset step) => Math.Abs(offset.Dot(step)) <= 0.505 * step.Dot(step);
        return IsShortOfHalfway(First) && IsShortOfHalfway(Second) && IsShortOfHalfway(Diagonal);
    }

    private static LatticeBasis? Around(int site, Locations centres, LocationTree tree)
    {
        int[] near = [.. Enumerable.Range(0, Math.Min(SitesSearched, centres.Count))];
        tree.Nearest(centres, site, near, new double[near.Length]);
        double[] x = centres.Axes[0];
        double[] y = centres.Axes[1];
        Offset[] offsets = [.. near.Select(other => new Offset(x[other] - x[site], y[other] - y[site]))];
        offsets = Array.FindAll(offsets, offset => offset.Length > 0);
        int aside = Array.FindIndex(offsets, offset =>
            Math.Abs(offsets[0].Cross(offset)) > 0.3 * offsets[0].Length * offset.Length
        );
        if (aside < 0)
        {
            return null;
        }

        var basis = new LatticeBasis(offsets[0], offsets[aside]);
        return offsets.Take(SitesChecked).All(basis.Reaches) ? basis.Shortened() : null;
    }

    private bool Reaches(Offset offset)
    {
        (double first, double second) = StepsTo(offset);
        return Math.Abs(first - Math.Round(first)) <= Slack && Math.Abs(second - Math.Round(second)) <= Slack;
    }

    // At an edge the nearest neighbours may be absent. Lagrange's reduction finds the steps to them.
    private LatticeBasis Shortened()
    {
        Offset second = Second.Plus(First, -Math.Round(First.Dot(Second) / First.Dot(First)));
        return second.Length < First.Length ? new LatticeBasis(second, First).Shortened() : new(First, second);
    }
}
