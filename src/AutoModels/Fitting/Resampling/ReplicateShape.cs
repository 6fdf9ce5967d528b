using AutoModels.Numerics;

namespace AutoModels.Fitting.Resampling;

/// <summary>Tests of whether one quantity's bootstrap estimates can be summed up by a standard error.</summary>
internal static class ReplicateShape
{
    private const int FewestToJudge = 20;

    /// <summary>
    /// Whether the estimates centre over half a standard error from the value that they were drawn with.
    /// </summary>
    public static bool IsShifted(double[] sample, double drawnWith) =>
        sample.Length >= FewestToJudge
        && Math.Abs(Sample.Mean(sample) - drawnWith)
            > (0.5 + (3 / Math.Sqrt(sample.Length))) * Sample.StandardDeviation(sample);

    // Each bound allows three standard errors of the statistic on top of what would matter in practice.
    public static bool IsFarFromNormal(double[] sample)
    {
        if (sample.Length < FewestToJudge)
        {
            return false;
        }

        double mean = Sample.Mean(sample),
            spread = Sample.StandardDeviation(sample);
        double Moment(int power) => sample.Average(value => Math.Pow((value - mean) / spread, power));
        return Math.Abs(Moment(3)) > 0.5 + (3 * Math.Sqrt(6.0 / sample.Length))
            || Math.Abs(Moment(4) - 3) > 1 + (3 * Math.Sqrt(24.0 / sample.Length));
    }
}
