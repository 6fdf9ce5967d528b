using AutoModels.Numerics;

namespace AutoModels.Lattice.Logistic.Likelihood;

/// <summary>
/// Newton steps within a trusted radius, which is counted in standard errors. The likelihood's value is unknown, so a
/// step is judged by the slope at its end.
/// </summary>
internal sealed class CautiousWalk(SimulatedSurface surface, double[] start)
{
    private double[] step = new double[start.Length];
    private double radius = 2;

    // The slope of the log-likelihood along the last step, at its start.
    private double promised;

    public double[] Point { get; private set; } = [.. start];

    /// <summary>
    /// By the trapezium rule, the likelihood fell along the last step if its slope ended steeper downhill than it began
    /// uphill.
    /// </summary>
    public bool Overshot(LikelihoodSample here) => promised > 0 && Vectors.Dot(step, here.Score) < -promised;

    /// <summary>Takes back half of the last step.</summary>
    public void Retreat()
    {
        Vectors.Scale(step, 0.5);
        Point = LinearCombination.Moved(Point, -1, step);
        promised /= 2;
        radius = Math.Max(0.5, radius / 2);
    }

    public void Advance(LikelihoodSample here, double[] newton, double distance)
    {
        radius *= promised > 0 && Vectors.Dot(step, here.Score) > promised / 2 ? 2 : 1;
        double longestMove = surface.Evidence.IsCensus ? 2 : 1;
        step = [.. newton];
        Vectors.Scale(step, Math.Min(1, Math.Min(radius / distance, longestMove / surface.LargestMove(step))));
        Point = LinearCombination.Moved(Point, 1, step);
        promised = Vectors.Dot(step, here.Score);
    }

    public void JumpTo(double[] point)
    {
        step = LinearCombination.Moved(point, -1, Point);
        Point = point;
        promised = 0;
    }
}
