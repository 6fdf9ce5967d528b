using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Fitting.Posterior;

/// <summary>
/// A normal random-walk proposal that learns its shape and size during warm-up, and is fixed after it.
/// </summary>
internal sealed class RandomWalk
{
    private readonly int size;
    private readonly double targetAcceptance;
    private readonly List<double[]> visited = [];
    private SquareMatrix shape;
    private double[] factor;
    private double logScale;
    private int lessons,
        nextReshape;

    /// <param name="covariance">A first guess at the posterior covariance.</param>
    /// <param name="targetAcceptance">By default the best rate for a normal posterior of this size.</param>
    public RandomWalk(SquareMatrix covariance, double? targetAcceptance = null)
    {
        size = covariance.Size;
        shape = covariance.Factor() is null ? 0.01 * SquareMatrix.Identity(size) : covariance;
        factor = shape.Factor()!;
        logScale = Math.Log(2.38 / Math.Sqrt(size));
        nextReshape = 50 * size;
        this.targetAcceptance = targetAcceptance ?? 0.234 + (0.206 / size);
    }

    public void Propose(ReadOnlySpan<double> current, Span<double> proposal, RandomSource random)
    {
        for (int i = 0; i < size; i++)
        {
            proposal[i] = Math.Exp(logScale) * random.NextNormal();
        }

        Cholesky.MultiplyLower(factor, size, proposal);
        Vectors.AddScaled(proposal[..size], 1, current);
    }

    /// <summary>Call after each warm-up step, with the chain's position and the step's log acceptance ratio.</summary>
    public void Learn(ReadOnlySpan<double> position, double logRatio)
    {
        double acceptance = double.IsNaN(logRatio) ? 0 : Math.Exp(Math.Min(0, logRatio));
        lessons++;
        logScale += (acceptance - targetAcceptance) / Math.Pow(lessons + 5, 0.6);
        visited.Add([.. position[..size]]);
        if (visited.Count < nextReshape)
        {
            return;
        }

        // The earlier shape counts as some draws, which steadies a short window.
        double share = visited.Count / (visited.Count + (100.0 * size));
        SquareMatrix blended = (share * SquareMatrix.Covariance(visited)) + ((1 - share) * shape);
        if (blended.Factor() is { } blendedFactor)
        {
            logScale +=
                (Cholesky.LogDeterminant(factor, size) - Cholesky.LogDeterminant(blendedFactor, size)) / (2 * size);
            shape = blended;
            factor = blendedFactor;
        }

        visited.Clear();
        nextReshape *= 2;
    }
}
