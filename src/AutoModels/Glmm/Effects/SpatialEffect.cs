using AutoModels.Data.Search;

namespace AutoModels.Glmm.Effects;

/// <summary>Places to predict a spatial effect at.</summary>
/// <param name="Indices">For a field, positions among the locations. For an autoregression, its own sites.</param>
internal sealed record EffectTargets(int[] Indices, Locations? Locations);

/// <summary>A spatial effect's mean at each target, and its variance if that was asked for.</summary>
internal sealed record EffectMoments(double[] Means, double[] Variances);

/// <summary>
/// A normal vector δ with mean 0 and covariance K, seen through data with diagonal precision W. Nothing here inverts K,
/// so a variance of 0, repeated locations and constraints need no special case. It belongs to one thread at a time.
/// </summary>
internal abstract class SpatialEffect(int size)
{
    public int Size => size;

    /// <summary>Another effect on the same sites, with its own factors.</summary>
    public abstract SpatialEffect Copy(Work work);

    /// <summary>Chooses K.</summary>
    public abstract void Set(GlmmPoint point);

    /// <summary>Chooses W, and returns log |I + W K|, or NaN if that cannot be computed.</summary>
    public abstract double Factor(double[] weights);

    /// <summary>Sets the dual to (I + W K)⁻¹ r, and the effect to K times that, which is (K⁻¹ + W)⁻¹ r.</summary>
    public abstract void Solve(double[] right, double[] dual, double[] effect);

    /// <summary>effect ← R z, where R Rᵀ = K.</summary>
    public abstract void MultiplyRoot(ReadOnlySpan<double> z, double[] effect);

    /// <summary>z ← Rᵀ x.</summary>
    public abstract void MultiplyRootTransposed(double[] x, Span<double> z);

    /// <summary>The diagonal of (K⁻¹ + W)⁻¹.</summary>
    public abstract double[] Variances();

    /// <summary>The effect at the targets given the data, from a solution under the present K and W.</summary>
    public abstract EffectMoments Predict(EffectTargets targets, LatentValues solution, bool withVariances);

    /// <summary>The effect at the targets given its exact values at the sites. It may change W.</summary>
    public abstract EffectMoments Interpolate(EffectTargets targets, float[] known);
}

/// <summary>K = 0, for a model that has only independent effects.</summary>
internal sealed class NoSpatialEffect(int size) : SpatialEffect(size)
{
    public override SpatialEffect Copy(Work work) => this;

    public override void Set(GlmmPoint point) { }

    public override double Factor(double[] weights) => 0;

    public override void Solve(double[] right, double[] dual, double[] effect)
    {
        right.CopyTo(dual, 0);
        Array.Clear(effect);
    }

    public override void MultiplyRoot(ReadOnlySpan<double> z, double[] effect) => Array.Clear(effect);

    public override void MultiplyRootTransposed(double[] x, Span<double> z) => z.Clear();

    public override double[] Variances() => new double[Size];

    public override EffectMoments Predict(EffectTargets targets, LatentValues solution, bool withVariances) =>
        Interpolate(targets, []);

    public override EffectMoments Interpolate(EffectTargets targets, float[] known) =>
        new(new double[targets.Indices.Length], new double[targets.Indices.Length]);
}
