using System.Numerics;
using System.Runtime.CompilerServices;
using AutoModels.Numerics;

namespace AutoModels.Fitting.Regression;

/// <summary>
/// Counts, with the log link. The deviance is 2 Σ (μ − y η), which leaves out log y!. It takes no prior weights.
/// </summary>
internal sealed class PoissonFamily : GlmFamily
{
    [MethodImpl(Vectors.Hot)]
    public override double Evaluate(
        ReadOnlySpan<double> predictor,
        ReadOnlySpan<double> response,
        ReadOnlySpan<double> trials,
        Span<double> score,
        Span<double> weight
    )
    {
        Vector<double> total = Vector<double>.Zero;
        int i = 0;
        for (; Vector.IsHardwareAccelerated && i <= predictor.Length - Vectors.Width; i += Vectors.Width)
        {
            Vector<double> logMean = Vectors.Load(predictor, i),
                y = Vectors.Load(response, i),
                mean = Vector.Exp(logMean);
            Vectors.Store(y - mean, score, i);
            Vectors.Store(mean, weight, i);
            total += mean - (y * logMean);
        }

        double sum = Vector.Sum(total);
        for (; i < predictor.Length; i++)
        {
            weight[i] = Math.Exp(predictor[i]);
            score[i] = response[i] - weight[i];
            sum += weight[i] - (response[i] * predictor[i]);
        }

        return 2 * sum;
    }
}
