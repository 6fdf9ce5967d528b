using AutoModels.Numerics.Dense;

namespace AutoModels.Covariance.Factors;

/// <summary>
/// A triangular W with Σ⁻¹ = WᵀW, for the covariance that was last factored: exact and dense, or approximate and
/// sparse. Every vector has an entry for each site, in the sites' own order. The first sites may be given, and then
/// it serves only to colour the others, conditional on those. Once it is factored, threads may share it.
/// </summary>
internal interface IFieldFactor
{
    /// <summary>The sites that are not given, each after those that it depends on.</summary>
    IReadOnlyList<int> Order { get; }

    /// <summary>log |Σ|.</summary>
    double LogDeterminant { get; }

    /// <summary>Returns -1, or a site that others fix to within the tolerance times the sill.</summary>
    int Factor(FieldCovariance covariance, Work work, double tolerance = 1e-13);

    /// <summary>x ← Wx, which makes the field's values independent.</summary>
    void Whiten(Span<double> x);

    /// <summary>x ← Wᵀx.</summary>
    void WhitenTransposed(Span<double> x);

    /// <summary>
    /// x ← W⁻¹x, which turns standard normals into the field. Given sites hold values, and keep them.
    /// </summary>
    void Colour(Span<double> x);

    /// <summary>x ← W⁻ᵀx, whose squared length is the variance of the field's sum with those weights.</summary>
    void ColourTransposed(Span<double> x);

    /// <summary>
    /// The derivatives of ½ log |Σ| + ½ Σ cᵀΣ⁻¹c, over columns c that are held: by the nugget, and then as
    /// <see cref="CovarianceSlopes"/> has them.
    /// </summary>
    /// <param name="whitened">Wc for each column.</param>
    double[] Slopes(double[][] whitened, CovarianceLayout layout, Work work);

    /// <summary>The information on the same parameters, where the data's covariance is variance × Σ.</summary>
    SquareMatrix Information(WhitenedRegression regression, double variance, CovarianceLayout layout, Work work);

    /// <summary>A function that gives Σ⁻¹'s entries among some of the sites.</summary>
    Func<int[], SquareMatrix> Precision(Work work);
}
