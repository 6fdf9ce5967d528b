using System.Runtime.CompilerServices;
using AutoModels.Covariance;
using AutoModels.Data.Search;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Glmm.Effects;

/// <summary>
/// A field with its exact covariance. It factors B = I + W^½ K W^½, whose eigenvalues are at least 1 however smooth
/// the field is.
/// </summary>
internal sealed class DenseField : FieldEffect
{
    // A nugget too small to matter, which gives repeated locations and very smooth fields a root.
    private const double Jitter = 1e-9;
    private const int ThreadsFrom = 300,
        TargetsAtOnce = 512;
    private readonly Work work;
    private readonly double[] rootWeights;
    private double[] correlations = [],
        factor = [],
        root = [];
    private double sd,
        range = double.NaN,
        rootRange = double.NaN;

    public DenseField(Locations sites, Correlation correlation, Work work)
        : base(sites, correlation)
    {
        this.work = Size < ThreadsFrom ? work.Inner() : work;
        rootWeights = new double[Size];
    }

    public override SpatialEffect Copy(Work work) => new DenseField(Sites, Correlation, work);

    public override void Set(GlmmPoint point)
    {
        sd = point.SpatialSd;
        if (point.Range != range)
        {
            range = point.Range;
            new FieldCovariance(Correlation, Jitter, 1, range).Fill(Sites, Allocated(ref correlations), work);
        }
    }

    [MethodImpl(Vectors.Hot)]
    public override double Factor(double[] weights)
    {
        Allocated(ref factor);
        for (int i = 0; i < Size; i++)
        {
            rootWeights[i] = Math.Sqrt(weights[i]);
            Span<double> row = factor.AsSpan(i * Size, i + 1);
            Vectors.Multiply(correlations.AsSpan(i * Size), rootWeights, row);
            Vectors.Scale(row, sd * sd * rootWeights[i]);
            row[i] += 1;
        }

        return Cholesky.Factor(factor, Size, work) < 0 ? Cholesky.LogDeterminant(factor, Size) : double.NaN;
    }

    [MethodImpl(Vectors.Hot)]
    public override void Solve(double[] right, double[] dual, double[] effect)
    {
        for (int i = 0; i < Size; i++)
        {
            dual[i] = right[i] / rootWeights[i];
        }

        Cholesky.Solve(factor, Size, dual);
        Vectors.Multiply(dual, rootWeights, dual);
        for (int i = 0; i < Size; i++)
        {
            ReadOnlySpan<double> row = correlations.AsSpan(i * Size, i + 1);
            effect[i] = Vectors.Dot(row, dual);
            Vectors.AddScaled(effect.AsSpan(0, i), dual[i], row);
        }

        Vectors.Scale(effect, sd * sd);
    }

    public override void MultiplyRoot(ReadOnlySpan<double> z, double[] effect)
    {
        z.CopyTo(effect);
        Cholesky.MultiplyLower(Root(), Size, effect);
        Vectors.Scale(effect, sd);
    }

    [MethodImpl(Vectors.Hot)]
    public override void MultiplyRootTransposed(double[] x, Span<double> z)
    {
        double[] lower = Root();
        z.Clear();
        for (int i = 0; i < Size; i++)
        {
            Vectors.AddScaled(z[..(i + 1)], sd * x[i], lower.AsSpan(i * Size, i + 1));
        }
    }

    // Only the sites' own variances include the jitter, which counts when the weights are huge.
    public override double[] Variances() =>
        Krige(
            new([.. Enumerable.Range(0, Size)], Sites),
            new double[Size],
            withVariances: true,
            atSites: true
        ).Variances;

    public override EffectMoments Predict(EffectTargets targets, LatentValues solution, bool withVariances) =>
        Krige(targets, solution.Dual, withVariances, atSites: false);

    public override EffectMoments Interpolate(EffectTargets targets, float[] known)
    {
        // Exact values are data with a precision that dwarfs the field's, though not their rounding to single
        // precision.
        double precision = 1e8 / (sd * sd);
        double[] dual = new double[Size];
        Factor(Vectors.Filled(Size, precision));
        Solve(Array.ConvertAll(known, value => value * precision), dual, new double[Size]);
        return Krige(targets, dual, withVariances: true, atSites: false);
    }

    private EffectMoments Krige(EffectTargets targets, double[] dual, bool withVariances, bool atSites)
    {
        int count = targets.Indices.Length;
        double[] means = new double[count],
            variances = new double[withVariances ? count : 0],
            block = [];
        double sill = sd * sd,
            jitter = atSites ? sill * Jitter : 0;
        for (int first = 0; first < count; first += TargetsAtOnce)
        {
            work.CheckCancelled();
            int rows = Math.Min(TargetsAtOnce, count - first);
            block = block.Length == rows * Size ? block : new double[rows * Size];
            for (int row = 0; row < rows; row++)
            {
                Span<double> covariances = block.AsSpan(row * Size, Size);
                Distances.From(targets.Locations!, targets.Indices[first + row], Sites, 0, covariances);
                Correlation.Apply(covariances, range, sill);
                covariances[atSites ? first + row : 0] += jitter;
                means[first + row] = Vectors.Dot(covariances, dual);
                Vectors.Multiply(covariances, rootWeights, covariances);
            }

            if (withVariances)
            {
                Cholesky.SolveLowerEach(factor, Size, block, work);
                for (int row = 0; row < rows; row++)
                {
                    variances[first + row] = Math.Max(
                        0,
                        sill + jitter - Vectors.Dot(block.AsSpan(row * Size, Size), block.AsSpan(row * Size))
                    );
                }
            }
        }

        return new(means, variances);
    }

    private double[] Root()
    {
        if (rootRange != range)
        {
            correlations.CopyTo(Allocated(ref root), 0);
            rootRange = Cholesky.Factor(root, Size, work) < 0 ? range : throw Singular(range);
        }

        return root;
    }

    private double[] Allocated(ref double[] matrix) => matrix.Length > 0 ? matrix : matrix = new double[Size * Size];
}
