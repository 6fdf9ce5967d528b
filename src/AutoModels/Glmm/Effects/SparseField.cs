using AutoModels.Covariance;
using AutoModels.Covariance.Factors;
using AutoModels.Data.Search;
using AutoModels.Geostatistics;
using AutoModels.Numerics;
using AutoModels.Numerics.Sparse;

namespace AutoModels.Glmm.Effects;

/// <summary>
/// δ = σ s, where s is Vecchia's approximation to a field of variance 1, whose precision Q is sparse. That is a valid
/// field in its own right, and everything here is exact for it: the factor is of Q + σ²W. Rows that share a location
/// share one value of s, so Q is never singular on their account.
/// </summary>
internal sealed class SparseField : FieldEffect
{
    // A nugget too small to matter, which keeps the precision of a very smooth field within the digits that there are.
    private const double Jitter = 1e-6;
    private const int TargetsAtOnce = 30_000;
    private readonly Shared shared;
    private readonly SparseFactor prior;
    private readonly Work work;
    private readonly double[] priorDiagonal;
    private double[] links = [];
    private SparseCholesky? factor;
    private (EffectTargets Targets, SparseFactor Factor)? extension;
    private double[] weights = [];
    private double sd;
    private double range = double.NaN;
    private double linkedRange = double.NaN;
    private bool isSingular;

    public SparseField(Locations sites, Correlation correlation, int neighbours, Work work)
        : this(sites, correlation, Shared.Of(sites, neighbours, work), work) { }

    private SparseField(Locations sites, Correlation correlation, Shared shared, Work work)
        : base(sites, correlation)
    {
        this.shared = shared;
        this.work = work.Quiet();
        prior = new(shared.Near);
        priorDiagonal = new double[Places];
    }

    public int Neighbours => shared.Neighbours;

    private int Places => shared.Near.Sites.Count;

    private FieldCovariance Covariance => new(Correlation, Jitter, 1, range);

    /// <summary>
    /// Fewer than a normal response gets, since counts see the field only dimly and each costs more here. Near sites
    /// screen off far ones best in an exponential field.
    /// </summary>
    public static int UsualNeighbours(Correlation correlation) =>
        correlation.Model == CorrelationModel.Exponential ? 12 : 20;

    public override SpatialEffect Copy(Work work) => new SparseField(Sites, Correlation, shared, work);

    public override void Set(GlmmPoint point)
    {
        sd = point.SpatialSd;
        if (point.Range != range)
        {
            range = point.Range;
            isSingular = prior.Factor(Covariance, work) >= 0;
        }
    }

    public override double Factor(double[] weights)
    {
        if (isSingular)
        {
            return double.NaN;
        }

        this.weights = [.. weights];
        FieldPrecision precision = shared.Precision(work);
        if (linkedRange != range)
        {
            links = links.Length > 0 ? links : new double[precision.Pattern.Columns.Length];
            precision.Fill([prior], priorDiagonal, links);
            linkedRange = range;
        }

        factor ??= new(precision.Pattern);
        return factor.Factor(WithData(priorDiagonal), links, 1, work.Cancellation)
            ? factor.LogDeterminant + prior.LogDeterminant
            : double.NaN;
    }

    public override void Solve(double[] right, double[] dual, double[] effect)
    {
        double[] values = SumByPlace(right);
        factor!.Solve(values);
        for (int site = 0; site < Size; site++)
        {
            effect[site] = sd * sd * values[shared.PlaceOf[site]];
            dual[site] = right[site] - (weights[site] * effect[site]);
        }
    }

    public override void MultiplyRoot(ReadOnlySpan<double> z, double[] effect)
    {
        double[] values = [.. z[..Places]];
        Root().Colour(values);
        Vectors.Gather(values, shared.PlaceOf, effect);
        Vectors.Scale(effect, sd);
    }

    public override void MultiplyRootTransposed(double[] x, Span<double> z)
    {
        double[] values = SumByPlace(x);
        Root().ColourTransposed(values);
        z.Clear();
        Vectors.AddScaled(z[..Places], sd, values);
    }

    public override double[] Variances()
    {
        double[] variances = Vectors.Gather(factor!.InverseDiagonal(work.Cancellation), shared.PlaceOf);
        Vectors.Scale(variances, sd * sd);
        return variances;
    }

    public override EffectMoments Predict(EffectTargets targets, LatentValues solution, bool withVariances) =>
        targets.Indices.Length == 0
            ? new([], [])
            : new(Extend(Extension(targets), solution.Spatial), withVariances ? JointVariances(targets) : []);

    public override EffectMoments Interpolate(EffectTargets targets, float[] known)
    {
        SparseFactor onward = Extension(targets);
        double[] variances = onward.Variances(work);
        Vectors.Scale(variances, sd * sd);
        return new(Extend(onward, Array.ConvertAll(known, value => (double)value)), variances);
    }

    private SparseFactor Root() => isSingular ? throw Singular(range) : prior;

    private double[] SumByPlace(double[] values)
    {
        double[] sums = new double[Places];
        for (int site = 0; site < values.Length; site++)
        {
            sums[shared.PlaceOf[site]] += values[site];
        }

        return sums;
    }

    private double[] WithData(double[] diagonal)
    {
        double[] sum = [.. diagonal];
        Vectors.AddScaled(sum.AsSpan(0, Places), sd * sd, SumByPlace(weights));
        return sum;
    }

    // Targets come after the sites and condition on each other too, which carries the field across wide gaps.
    private SparseFactor Onward(Locations targets, int neighbours)
    {
        var all = new Locations([
            .. shared.Near.Sites.Axes.Select((axis, i) => (double[])[.. axis, .. targets.Axes[i]]),
        ]);
        return new(new(all, neighbours, work, given: Places));
    }

    private SparseFactor Factored(SparseFactor onward) =>
        onward.Factor(Covariance, work) < 0 ? onward : throw Singular(range);

    private SparseFactor Extension(EffectTargets targets)
    {
        if (extension?.Targets != targets)
        {
            int neighbours = Math.Max(Neighbours, EarlierNeighbours.Usual);
            extension = (targets, Onward(targets.Locations!.Take(targets.Indices), neighbours));
        }

        return Factored(extension.Value.Factor);
    }

    private double[] Extend(SparseFactor onward, double[] known)
    {
        double[] values = new double[onward.Neighbours.Sites.Count];
        for (int site = 0; site < Size; site++)
        {
            values[shared.PlaceOf[site]] = known[site];
        }

        onward.Colour(values);
        return values[Places..];
    }

    // Targets are sites without data. A great many are dealt into sets that each cover the whole map.
    private double[] JointVariances(EffectTargets targets)
    {
        Locations all = targets.Locations!.Take(targets.Indices);
        int[] order = ByLocation(all);
        int sets = (order.Length + TargetsAtOnce - 1) / TargetsAtOnce;
        double[] variances = new double[order.Length];
        for (int set = 0; set < sets; set++)
        {
            int[] members = [.. order.Where((_, rank) => rank % sets == set)];
            SparseFactor onward = Factored(Onward(all.Take(members), Neighbours));
            var precision = new FieldPrecision([shared.Near, onward.Neighbours], work);
            double[] diagonal = new double[precision.Pattern.Size];
            double[] entries = new double[precision.Pattern.Columns.Length];
            precision.Fill([prior, onward], diagonal, entries);
            var joint = new SparseCholesky(precision.Pattern);
            double[] inverse = joint.Factor(WithData(diagonal), entries, 1, work.Cancellation)
                ? joint.InverseDiagonal(work.Cancellation)
                : throw Singular(range);
            for (int i = 0; i < members.Length; i++)
            {
                variances[members[i]] = sd * sd * inverse[Places + i];
            }
        }

        return variances;
    }

    private static int[] ByLocation(Locations sites) =>
        [
            .. Enumerable
                .Range(0, sites.Count)
                .OrderBy(site => (sites.Axes[0][site], sites.Axes[1][site], sites.Axes[^1][site])),
        ];

    /// <summary>What depends on the locations alone. Drawing from the prior never needs the precision.</summary>
    /// <param name="PlaceOf">Each site's position among the distinct locations.</param>
    private sealed record Shared(int[] PlaceOf, EarlierNeighbours Near, int Neighbours)
    {
        private FieldPrecision? precision;

        public static Shared Of(Locations sites, int neighbours, Work work)
        {
            int[] placeOf = new int[sites.Count];
            List<int> firsts = [];
            foreach (int site in ByLocation(sites))
            {
                if (firsts.Count == 0 || sites.Distance(firsts[^1], site) > 0)
                {
                    firsts.Add(site);
                }

                placeOf[site] = firsts.Count - 1;
            }

            return new(placeOf, new(sites.Take([.. firsts]), neighbours, work), neighbours);
        }

        public FieldPrecision Precision(Work work) =>
            LazyInitializer.EnsureInitialized(ref precision, () => new([Near], work));
    }
}
