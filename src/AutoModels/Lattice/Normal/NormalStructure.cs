using AutoModels.Data;
using AutoModels.Neighbourhoods;
using AutoModels.Numerics;
using AutoModels.Numerics.Sparse;

namespace AutoModels.Lattice.Normal;

/// <summary>
/// The weights and variance factors v of an auto-normal model. Dividing each site by √v gives a model with equal
/// variances, symmetric weights S and precision (I − ηS)/σ², and the arithmetic is done on that scale.
/// </summary>
internal sealed class NormalStructure
{
    // Variance factors such as 1/3 are rounded in files.
    private const double SymmetryTolerance = 1e-5;
    private readonly Lazy<SparsePattern> pattern;

    public NormalStructure(NeighbourhoodWeight weights, string? varianceColumn, Work work)
    {
        Spread = varianceColumn is null ? Vectors.Filled(weights.SiteCount, 1) : Spreads(weights.Sites, varianceColumn);
        (Symmetry, Standard, Conditional) = (WeightSymmetry.Of(weights, work), weights.Matrix, weights.Matrix);
        if (varianceColumn is not null)
        {
            SparseRows standard = Symmetrised(
                weights.Matrix.Reweighted((site, neighbour, weight) => weight * Spread[neighbour] / Spread[site])
            );
            WeightSymmetry asGiven = WeightSymmetry.Of(weights, standard, work);
            IsRescaled = Symmetry.IsSymmetric && !asGiven.IsSymmetric;
            (Symmetry, Standard) = IsRescaled ? (Symmetry, Standard) : (asGiven, standard);
            Conditional = Standard.Reweighted((site, neighbour, weight) => weight * Spread[site] / Spread[neighbour]);
        }

        LargestTotal = Standard.LargestTotal();
        pattern = new(() => new(Standard.Starts, Standard.Neighbours));
    }

    /// <summary>√v.</summary>
    public double[] Spread { get; }

    /// <summary>Whether w_nm v_m = w_mn v_n.</summary>
    public WeightSymmetry Symmetry { get; }

    /// <summary>Whether symmetric weights were multiplied by √(v_n / v_m) to meet that condition.</summary>
    public bool IsRescaled { get; }

    /// <summary>The weights in each site's conditional mean.</summary>
    public SparseRows Conditional { get; }

    /// <summary>S.</summary>
    public SparseRows Standard { get; }

    /// <summary>The largest Σ|s| of any site, which no eigenvalue of S exceeds in size.</summary>
    public double LargestTotal { get; }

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

    /// <summary>The factor of I − ηS, or null unless that is positive definite.</summary>
    /// <param name="isFree">If given, the other sites are cut off from their neighbours.</param>
    /// <param name="spare">An earlier factor that may be overwritten, which saves finding memory.</param>
    public SparseCholesky? Factor(
        double dependence,
        Work work,
        Func<int, bool>? isFree = null,
        SparseCholesky? spare = null
    )
    {
        SparseRows weights = isFree is null
            ? Standard
            : Standard.Reweighted((site, neighbour, weight) => isFree(site) && isFree(neighbour) ? weight : 0);
        SparseCholesky factor = spare ?? new(pattern.Value);
        return factor.Factor(Vectors.Filled(Spread.Length, 1), weights.Weights, -dependence, work.Cancellation)
            ? factor
            : null;
    }

    /// <summary>An exact test. A dominant diagonal settles it without a factor.</summary>
    public bool IsPositiveDefinite(double dependence, Work work) =>
        Math.Abs(dependence) * LargestTotal < 1 || Factor(dependence, work) is not null;

    /// <summary>From 1/λ_min to 1/λ_max of S.</summary>
    public ValidRange FindRange(Work work)
    {
        // The extreme eigenvectors of a lattice are near a constant and a chequerboard. The noise reaches any others.
        var random = new RandomSource(1);
        double[] start = Chequerboard();
        for (int site = 0; site < start.Length; site++)
        {
            start[site] += 0.5 + random.NextDouble();
        }

        (double least, double greatest) = Lanczos.Extremes(
            (vector, product) => Standard.Multiply(vector, product),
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
    private double[] Chequerboard()
    {
        double[] signs = new double[Spread.Length];
        for (int site = 0; site < signs.Length; site++)
        {
            signs[site] = Standard.WeightedSum(site, signs) > 0 ? -1 : 1;
        }

        return signs;
    }
}
