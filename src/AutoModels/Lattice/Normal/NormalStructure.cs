using AutoModels.Data;
using AutoModels.Lattice.Constraints;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using AutoModels.Numerics.Sparse;

namespace AutoModels.Lattice.Normal;

/// <summary>
/// The weights and variance factors v of an auto-normal model. Dividing each site by √v gives a model with equal
/// variances, symmetric weights S and precision (I − Σ η S)/σ², and the arithmetic is done on that scale.
/// </summary>
internal sealed class NormalStructure
{
    // Variance factors such as 1/3 are rounded in files.
    private const double SymmetryTolerance = 1e-5;
    private readonly Lazy<SparsePattern> pattern;

    public NormalStructure(NeighbourhoodWeight weights, string? varianceColumn, Work work)
    {
        Spread = varianceColumn is null ? Vectors.Filled(weights.SiteCount, 1) : Spreads(weights.Sites, varianceColumn);
        Symmetry = WeightSymmetry.Of(weights, work);
        Standard = weights.Set;
        Conditional = weights.Set;
        if (varianceColumn is not null)
        {
            BalancedPart[] parts = Array.ConvertAll(weights.Parts, part => Balanced(part, work));
            WeightSymmetry[] symmetries = Array.ConvertAll(parts, part => part.Symmetry);
            Symmetry =
                weights.PartNames.Length == 0
                    ? symmetries[0]
                    : WeightSymmetry.OfParts(weights, weights.PartNames, symmetries);
            IsRescaled = Array.Exists(parts, part => part.IsRescaled);
            Standard = new(weights.Set.Names, Array.ConvertAll(parts, part => part.Standard));
            SparseRows Unscaled(SparseRows matrix) =>
                matrix.Reweighted((site, neighbour, weight) => weight * Spread[site] / Spread[neighbour]);
            Conditional = new(weights.Set.Names, Array.ConvertAll(Standard.Matrices, Unscaled));
        }

        LargestTotals = Standard.LargestTotals();
        pattern = new(() => new(Standard.Links.Starts, Standard.Links.Neighbours));
    }

    /// <summary>√v.</summary>
    public double[] Spread { get; }

    /// <summary>Whether w_nm v_m = w_mn v_n.</summary>
    public WeightSymmetry Symmetry { get; }

    /// <summary>Whether symmetric weights were multiplied by √(v_n / v_m) to meet that condition.</summary>
    public bool IsRescaled { get; }

    /// <summary>The weights in each site's conditional mean.</summary>
    public NeighbourhoodSet Conditional { get; }

    /// <summary>S.</summary>
    public NeighbourhoodSet Standard { get; }

    /// <summary>For each S, the largest Σ|s| of any site, which no eigenvalue exceeds in size.</summary>
    public double[] LargestTotals { get; }

    public double LogSpreadSum(int[] sites) => sites.Sum(site => Math.Log(Spread[site]));

    public double[] Standardised(double[] values)
    {
        double[] standardised = LargeArray.Uninitialised<double>(values.Length);
        for (int site = 0; site < values.Length; site++)
        {
            standardised[site] = values[site] / Spread[site];
        }

        return standardised;
    }

    public SparseCholesky NewFactor() => new(pattern.Value);

    /// <summary>The factor of I − Σ η S, or null unless that is positive definite.</summary>
    /// <param name="isFree">If given, the other sites are cut off from their neighbours.</param>
    /// <param name="spare">An earlier factor that may be overwritten, which saves finding memory.</param>
    public SparseCholesky? Factor(
        double[] dependence,
        Work work,
        Func<int, bool>? isFree = null,
        SparseCholesky? spare = null
    )
    {
        // The factor can scale one matrix as it reads it, which saves a copy.
        SparseRows weights = dependence.Length == 1 ? Standard.Links : Standard.Combined(dependence);
        double scale = dependence.Length == 1 ? -dependence[0] : -1;
        if (isFree is not null)
        {
            weights = weights.Reweighted((site, neighbour, weight) => isFree(site) && isFree(neighbour) ? weight : 0);
        }

        SparseCholesky factor = spare ?? NewFactor();
        return factor.Factor(Vectors.Filled(Spread.Length, 1), weights.Weights, scale, work.Cancellation)
            ? factor
            : null;
    }

    /// <summary>An exact test. A dominant diagonal settles it without a factor.</summary>
    public bool IsPositiveDefinite(double[] dependence, Work work) =>
        Vectors.Dot(Array.ConvertAll(dependence, Math.Abs), LargestTotals) < 1 || Factor(dependence, work) is not null;

    /// <summary>From 1/λ_min to 1/λ_max of the only S. Several have no one range.</summary>
    public ValidRange? FindRange(Work work) => Standard.Count == 1 ? RangeOf(Standard.Links, work) : null;

    /// <summary>The share of the given coefficients at which the model stops being valid.</summary>
    public double ValidShare(double[] dependence, Work work) => RangeOf(Standard.Combined(dependence), work).Upper;

    /// <summary>Where estimates are held: just inside the valid region.</summary>
    /// <param name="range">The result of <see cref="FindRange"/>.</param>
    public ValidRegion Region(ValidRange? range, Work work) =>
        !Symmetry.IsSymmetric ? ValidRegion.Everything
        : range is not null ? ValidRegion.Of(range.JustInside())
        : new(dependence => Tangent(dependence, work));

    private static ValidRange RangeOf(SparseRows matrix, Work work)
    {
        // The extreme eigenvectors of a lattice are near a constant and a chequerboard. The noise reaches any others.
        var random = new RandomSource(1);
        double[] start = Chequerboard(matrix);
        for (int site = 0; site < start.Length; site++)
        {
            start[site] += 0.5 + random.NextDouble();
        }

        (double least, double greatest) = Lanczos.Extremes(
            (vector, product) => matrix.Multiply(vector, product),
            start,
            work
        );
        return new(1 / least, 1 / greatest);
    }

    private static double[] Spreads(SpatialData data, string column)
    {
        double[] factors = data.Numbers(column);
        int row = Array.FindIndex(factors, factor => factor is not (> 0 and < double.PositiveInfinity));
        return row < 0
            ? Array.ConvertAll(factors, Math.Sqrt)
            : throw Errors.BadData(
                "InvalidVariance",
                $"The variance factor '{column}' must be above 0 at every site, but it is "
                    + $"{(double.IsNaN(factors[row]) ? "missing" : Phrase.Exact(factors[row]))} on {data.Where(row)}. "
                    + "Correct it, or remove the row."
            );
    }

    private static SparseRows Symmetrised(SparseRows matrix)
    {
        // Transposing sorts each row, so a symmetric pattern lines up entry by entry.
        SparseRows transposed = matrix.Transposed(),
            sorted = transposed.Transposed();
        bool near =
            sorted.Starts.SequenceEqual(transposed.Starts)
            && sorted.Neighbours.SequenceEqual(transposed.Neighbours)
            && sorted
                .Weights.Zip(transposed.Weights)
                .All(pair => Math.Abs(pair.First - pair.Second) <= SymmetryTolerance * Math.Abs(pair.First));
        return near
            ? sorted with
            {
                Weights = [.. sorted.Weights.Zip(transposed.Weights, (weight, reverse) => (weight + reverse) / 2)],
            }
            : matrix;
    }

    // Each site takes the opposite sign to the neighbours before it.
    private static double[] Chequerboard(SparseRows matrix)
    {
        double[] signs = new double[matrix.SiteCount];
        for (int site = 0; site < signs.Length; site++)
        {
            signs[site] = matrix.WeightedSum(site, signs) > 0 ? -1 : 1;
        }

        return signs;
    }

    private BalancedPart Balanced(NeighbourhoodWeight weights, Work work)
    {
        SparseRows standard = Symmetrised(
            weights.Matrix.Reweighted((site, neighbour, weight) => weight * Spread[neighbour] / Spread[site])
        );
        WeightSymmetry asGiven = WeightSymmetry.Of(weights, standard, work);
        return !asGiven.IsSymmetric && WeightSymmetry.Of(weights, work) is { IsSymmetric: true } plain
            ? new(weights.Matrix, plain, IsRescaled: true)
            : new(standard, asGiven, IsRescaled: false);
    }

    // λ_max of Σ η S must stay under 1. It is convex in η, and proportional along a ray, so its gradient g gives the
    // half-space g · η ≤ 1. A point is let through half-way from where estimates are held to the edge.
    private HalfSpace? Tangent(double[] dependence, Work work)
    {
        if (IsPositiveDefinite(Array.ConvertAll(dependence, value => 2 * value / (1 + ValidRange.HeldShare)), work))
        {
            return null;
        }

        double Slope(double total, int part)
        {
            double step = 1e-3 / total;
            double Greatest(double change) =>
                1 / ValidShare([.. dependence.Select((value, other) => other == part ? value + change : value)], work);
            return (Greatest(step) - Greatest(-step)) / (2 * step);
        }

        double[] gradient = [.. LargestTotals.Select(Slope)];
        return new(gradient, ValidRange.HeldShare * ValidShare(dependence, work) * Vectors.Dot(gradient, dependence));
    }

    private sealed record BalancedPart(SparseRows Standard, WeightSymmetry Symmetry, bool IsRescaled);
}
