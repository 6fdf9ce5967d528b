using System.Runtime.CompilerServices;
using AutoModels.Numerics;

namespace AutoModels.Survey.Imputation;

/// <summary>A map that holds the observed values, and a probability for each unsurveyed site.</summary>
internal sealed class MeanFieldMap(PartialSurvey survey, double[] start)
{
    private readonly double[] lastGaps = new double[survey.Unsurveyed.Length];
    private double stride = 1;

    public double[] Values { get; } = survey.Completed(start);

    /// <summary>Steps towards new probabilities, and returns how far off the furthest was.</summary>
    [MethodImpl(Vectors.Hot)]
    public double MoveTowards(double[] target)
    {
        (int[] sites, double[] values) = (survey.Unsurveyed, Values);
        double largest = 0,
            agreement = 0;
        for (int place = 0; place < sites.Length; place++)
        {
            double gap = target[sites[place]] - values[sites[place]];
            values[sites[place]] += stride * gap;
            (largest, agreement) = (double.MaxNative(largest, Math.Abs(gap)), agreement + (gap * lastGaps[place]));
            lastGaps[place] = gap;
        }

        // Whole steps can swing between two maps for ever. Shorter ones have the same fixed points.
        stride = agreement < 0 ? stride / 2 : Math.Min(1, 1.1 * stride);
        return largest;
    }
}
