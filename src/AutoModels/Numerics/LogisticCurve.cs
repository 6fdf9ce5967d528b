using System.Numerics;
using System.Runtime.CompilerServices;

namespace AutoModels.Numerics;

/// <summary>The logistic function and its relatives.</summary>
internal static class LogisticCurve
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Probability(double logit) => 1 / (1 + Math.Exp(-logit));

    public static double Logit(double probability) => Math.Log(probability / (1 - probability));

    /// <summary>log(1 + eˣ), without overflow.</summary>
    public static double LogOnePlusExp(double x) => Math.Max(x, 0) + Math.Log(1 + Math.Exp(-Math.Abs(x)));

    /// <summary>
    /// Turns logits into probabilities in place. Not for thresholds of draws: its rounding follows the processor.
    /// </summary>
    [MethodImpl(Vectors.Hot)]
    public static void ToProbabilities(Span<double> values)
    {
        int i = 0;
        for (; Vector.IsHardwareAccelerated && i <= values.Length - Vectors.Width; i += Vectors.Width)
        {
            Vectors.Store(Vector<double>.One / (Vector<double>.One + Vectors.Exp(-Vectors.Load(values, i))), values, i);
        }

        for (; i < values.Length; i++)
        {
            values[i] = Probability(values[i]);
        }
    }
}
