using System.Numerics;
using System.Runtime.CompilerServices;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Covariance.Factors;

/// <summary>
/// Vecchia's sparse inverse Cholesky factor W, for which Σ⁻¹ is about WᵀW. A site's row is its error of
/// prediction from its neighbours, over that error's standard deviation.
/// </summary>
internal sealed class SparseFactor(EarlierNeighbours neighbours) : IFieldFactor
{
    private readonly int stride = neighbours.Most + 1;
    private readonly double[] weights = LargeArray.Uninitialised<double>(
        neighbours.Order.Length * (neighbours.Most + 1)
    );
    private FieldCovariance? factored;

    public EarlierNeighbours Neighbours => neighbours;

    public IReadOnlyList<int> Order => neighbours.Order;

    public double LogDeterminant
    {
        get
        {
            double sum = 0;
            for (int diagonal = stride - 1; diagonal < weights.Length; diagonal += stride)
            {
                sum -= 2 * Math.Log(weights[diagonal]);
            }

            return sum;
        }
    }

    /// <summary>W's entries for a site's neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Row(int site) => Slot(site)[..neighbours.Of(site).Length];

    /// <summary>W's entry for the site itself: one over its standard deviation given its neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Diagonal(int site) => Slot(site)[^1];

    public int Factor(FieldCovariance covariance, Work work, double tolerance = 1e-13) =>
        Factor(covariance, covariance.Nugget, work, tolerance);

    /// <param name="freeNugget">The nugget of the sites that are not given.</param>
    public int Factor(FieldCovariance covariance, double freeNugget, Work work, double tolerance = 1e-13)
    {
        factored = covariance;
        int[] failures = new int[RowBatches.Blocks(neighbours)];
        work.For(
            "Factoring the covariance",
            failures.Length,
            () => new RowBatches(neighbours, covariance, freeNugget, tolerance, work),
            (block, batches) =>
            {
                for (batches.Start(block); batches.MoveNext(); )
                {
                    Keep(batches.Sites, batches.Row);
                }

                failures[block] = batches.Failed;
            }
        );
        return failures.FirstOrDefault(site => site >= 0, -1);
    }

    public double[] Slopes(double[][] whitened, CovarianceLayout layout, Work work) =>
        SparseDerivatives.Slopes(this, factored!, layout, whitened, work);

    /// <summary>The expected information.</summary>
    public SquareMatrix Information(
        WhitenedRegression regression,
        double variance,
        CovarianceLayout layout,
        Work work
    ) => SparseDerivatives.Information(neighbours, factored!, layout, work);

    public Func<int[], SquareMatrix> Precision(Work work) => new SparsePrecision(this).Among;

    /// <summary>The variance of each site that is not given, conditional on those that are.</summary>
    public double[] Variances(Work work) =>
        ConditionalVariances.OfMeans(this, [.. Enumerable.Range(0, neighbours.Order.Length + 1)], work);

    [MethodImpl(Vectors.Hot)]
    public void Whiten(Span<double> x)
    {
        double[] values = LargeArray.Uninitialised<double>(x.Length);
        x.CopyTo(values);
        foreach (int site in neighbours.Order.AsSpan(0, neighbours.Head))
        {
            x[site] = FromNeighbours(site, values) + (Diagonal(site) * values[site]);
        }

        foreach (int site in neighbours.Sweep)
        {
            x[site] = FromNeighbours(site, values) + (Diagonal(site) * values[site]);
        }
    }

    [MethodImpl(Vectors.Hot)]
    public void Colour(Span<double> x)
    {
        foreach (int site in neighbours.Order)
        {
            x[site] = (x[site] - FromNeighbours(site, x)) / Diagonal(site);
        }
    }

    [MethodImpl(Vectors.Hot)]
    public void WhitenTransposed(Span<double> x)
    {
        foreach (int site in neighbours.Order)
        {
            ToNeighbours(site, x[site], x);
            x[site] *= Diagonal(site);
        }
    }

    [MethodImpl(Vectors.Hot)]
    public void ColourTransposed(Span<double> x)
    {
        for (int rank = neighbours.Order.Length - 1; rank >= 0; rank--)
        {
            int site = neighbours.Order[rank];
            x[site] /= Diagonal(site);
            ToNeighbours(site, -x[site], x);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Slot(int site) => weights.AsSpan(neighbours.PlaceOf(site) * stride, stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FromNeighbours(int site, ReadOnlySpan<double> x)
    {
        ReadOnlySpan<int> others = neighbours.Of(site);
        ReadOnlySpan<double> row = Slot(site)[..others.Length];
        double sum = 0;
        for (int i = 0; i < others.Length; i++)
        {
            sum += row[i] * x[others[i]];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ToNeighbours(int site, double value, Span<double> x)
    {
        ReadOnlySpan<int> others = neighbours.Of(site);
        ReadOnlySpan<double> row = Slot(site)[..others.Length];
        for (int i = 0; i < others.Length; i++)
        {
            x[others[i]] += row[i] * value;
        }
    }

    [MethodImpl(Vectors.Hot)]
    private void Keep(ReadOnlySpan<int> sites, Span<Vector<double>> row)
    {
        for (int lane = 0; lane < sites.Length; lane++)
        {
            Span<double> slot = Slot(sites[lane]);
            for (int i = 0; i < row.Length - 1; i++)
            {
                slot[i] = LaneMatrix.Lane(ref row[i], lane);
            }

            slot[^1] = LaneMatrix.Lane(ref row[^1], lane);
        }
    }
}
