using System.Runtime.CompilerServices;
using AutoModels.Numerics;
using AutoModels.Numerics.Sparse;

namespace AutoModels.Glmm.Effects;

/// <summary>
/// δ = σ s, where s is an intrinsic autoregression with precision Q. In each connected component s adds up to 0 and is
/// scaled so that its variances have geometric mean 1, and at an island it is standard normal.
/// </summary>
/// <remarks>
/// Q is singular, so the sparse factor is of M = Q + σ²W + e eᵀ, with e marking one site of each component.
/// Conditioning on the component's sum and taking e eᵀ out again are both exact changes of rank one. Components do not
/// touch, so two solves serve all.
/// </remarks>
internal sealed class IntrinsicEffect : SpatialEffect
{
    private readonly Scaled scaled;
    private readonly SparseCholesky factor;
    private readonly Work work;

    // In each component, the covariance of s is M⁻¹ − summed summedᵀ + released releasedᵀ.
    private readonly double[] summed,
        released,
        scratch;
    private double[] weights = [];
    private double sd = 1;

    public IntrinsicEffect(AreaGraph graph, Work work)
        : this(Scale(graph, work), work) { }

    private IntrinsicEffect(Scaled scaled, Work work)
        : base(scaled.Diagonal.Length)
    {
        this.scaled = scaled;
        factor = new(scaled.Graph.Pattern);
        this.work = work;
        summed = new double[Size];
        released = new double[Size];
        scratch = new double[Size];
    }

    public int[][] Components => scaled.Graph.Components;

    public override SpatialEffect Copy(Work work) => new IntrinsicEffect(scaled, work);

    public override void Set(GlmmPoint point) => sd = point.SpatialSd;

    [MethodImpl(Vectors.Hot)]
    public override double Factor(double[] weights)
    {
        this.weights = weights;
        scaled.Diagonal.CopyTo(scratch, 0);
        Vectors.AddScaled(scratch, sd * sd, weights);
        if (!factor.Factor(scratch, scaled.Links, -1, work.Cancellation))
        {
            return double.NaN;
        }

        Array.Fill(summed, 1);
        Array.Clear(released);
        foreach (int[] members in Components)
        {
            released[members[0]] = 1;
        }

        factor.Solve(summed);
        factor.Solve(released);
        double logDeterminant = factor.LogDeterminant - scaled.LogDeterminant;
        foreach (int[] members in Components)
        {
            double total = 0,
                anchor = summed[members[0]];
            foreach (int site in members)
            {
                total += summed[site];
            }

            double left = 1 - released[members[0]] + (anchor * anchor / total),
                rootTotal = Math.Sqrt(total),
                rootLeft = Math.Sqrt(left);
            foreach (int site in members)
            {
                released[site] = (released[site] - (summed[site] * anchor / total)) / rootLeft;
                summed[site] /= rootTotal;
            }

            logDeterminant += Math.Log(total * left);
        }

        return logDeterminant;
    }

    [MethodImpl(Vectors.Hot)]
    public override void Solve(double[] right, double[] dual, double[] effect)
    {
        right.CopyTo(effect, 0);
        factor.Solve(effect);
        foreach (int[] members in Components)
        {
            double alongSum = 0,
                alongAnchor = 0;
            foreach (int site in members)
            {
                alongSum += summed[site] * right[site];
                alongAnchor += released[site] * right[site];
            }

            foreach (int site in members)
            {
                effect[site] += (alongAnchor * released[site]) - (alongSum * summed[site]);
            }
        }

        for (int site = 0; site < effect.Length; site++)
        {
            effect[site] *= sd * sd;
            dual[site] = right[site] - (weights[site] * effect[site]);
        }
    }

    // Q + e eᵀ only adds an independent level to each component, which centring takes away.
    public override void MultiplyRoot(ReadOnlySpan<double> z, double[] effect)
    {
        scaled.Root!.MultiplyRoot(z, effect);
        CentreAndScale(effect);
    }

    public override void MultiplyRootTransposed(double[] x, Span<double> z)
    {
        x.CopyTo(scratch, 0);
        CentreAndScale(scratch);
        scaled.Root!.MultiplyRootTransposed(scratch, z);
    }

    public override double[] Variances()
    {
        double[] variances = factor.InverseDiagonal(work.Cancellation);
        foreach (int site in Components.SelectMany(members => members))
        {
            variances[site] += (released[site] * released[site]) - (summed[site] * summed[site]);
        }

        Vectors.Scale(variances, sd * sd);
        return variances;
    }

    public override EffectMoments Predict(EffectTargets targets, LatentValues solution, bool withVariances) =>
        new(
            Vectors.Gather(solution.Spatial, targets.Indices),
            withVariances ? Vectors.Gather(Variances(), targets.Indices) : []
        );

    public override EffectMoments Interpolate(EffectTargets targets, float[] known) =>
        new(Array.ConvertAll(targets.Indices, site => (double)known[site]), new double[targets.Indices.Length]);

    private static Scaled Scale(AreaGraph graph, Work work)
    {
        double[] multipliers = Vectors.Filled(graph.Pattern.Size, 1);
        foreach (int[] members in graph.Components)
        {
            // The weights' own units must not reach the arithmetic.
            double degree = members.Average(site => graph.Weights.WeightsOf(site).ToArray().Sum());
            Array.ForEach(members, site => multipliers[site] = 1 / degree);
        }

        double[] variances = WithoutData(graph, multipliers, work).Effect.Variances();
        foreach (int[] members in graph.Components)
        {
            double typical = Math.Exp(members.Average(site => Math.Log(variances[site])));
            Array.ForEach(members, site => multipliers[site] *= typical);
        }

        (IntrinsicEffect prior, double logDeterminant) = WithoutData(graph, multipliers, work);
        return prior.scaled with { Root = prior.factor, LogDeterminant = logDeterminant };
    }

    private static (IntrinsicEffect Effect, double LogDeterminant) WithoutData(
        AreaGraph graph,
        double[] multipliers,
        Work work
    )
    {
        var links = graph.Weights.Reweighted((site, _, weight) => multipliers[site] * weight);
        double[] diagonal =
        [
            .. links.Multiply(Vectors.Filled(multipliers.Length, 1)).Select(degree => degree > 0 ? degree : 1),
        ];
        Array.ForEach(graph.Components, members => diagonal[members[0]] += 1);
        var effect = new IntrinsicEffect(new Scaled(graph, diagonal, links.Weights, null, 0), work);
        double logDeterminant = effect.Factor(new double[diagonal.Length]);
        return double.IsFinite(logDeterminant)
            ? (effect, logDeterminant)
            : throw Errors.BadData(
                "SingularWeights",
                "Some groups of sites are joined only by weights that are negligible beside the others. "
                    + "Remove those links, or use weights of 1."
            );
    }

    [MethodImpl(Vectors.Hot)]
    private void CentreAndScale(double[] values)
    {
        foreach (int[] members in Components)
        {
            double mean = 0;
            foreach (int site in members)
            {
                mean += values[site];
            }

            mean /= members.Length;
            foreach (int site in members)
            {
                values[site] -= mean;
            }
        }

        Vectors.Scale(values, sd);
    }

    /// <summary>Q + e eᵀ, with its factor and the log-determinant that <see cref="Factor"/> finds at W = 0.</summary>
    private sealed record Scaled(
        AreaGraph Graph,
        double[] Diagonal,
        double[] Links,
        SparseCholesky? Root,
        double LogDeterminant
    );
}
