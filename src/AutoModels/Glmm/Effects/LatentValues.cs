using AutoModels.Numerics;

namespace AutoModels.Glmm.Effects;

/// <summary>Values of the random effects, and of the coefficients that are integrated out with them.</summary>
/// <param name="Predictor">What they add to the linear predictor, or the whole predictor.</param>
/// <param name="Dual">The sum of the effects, divided by its covariance.</param>
/// <param name="Shifts">The coefficients, less their prior means.</param>
internal sealed record LatentValues(double[] Predictor, double[] Dual, double[] Spatial, double[] Shifts)
{
    public LatentValues(int sites, int terms)
        : this(new double[sites], new double[sites], new double[sites], new double[terms]) { }

    public LatentValues Copy() => new([.. Predictor], [.. Dual], [.. Spatial], [.. Shifts]);

    public void Add(double factor, LatentValues other)
    {
        Vectors.AddScaled(Predictor, factor, other.Predictor);
        Vectors.AddScaled(Dual, factor, other.Dual);
        Vectors.AddScaled(Spatial, factor, other.Spatial);
        Vectors.AddScaled(Shifts, factor, other.Shifts);
    }

    public void MoveHalfwayTo(LatentValues other)
    {
        Add(-0.5, this);
        Add(0.5, other);
    }
}
