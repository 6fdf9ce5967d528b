using System.Runtime.CompilerServices;
using AutoModels.Numerics;

namespace AutoModels.Fitting.Regression;

/// <summary>
/// Least squares. The deviance is the weighted residual sum of squares, and the score and weight are for a variance of
/// 1.
/// </summary>
internal sealed class NormalFamily : GlmFamily
{
    public override bool HasFreeScale => true;

    [MethodImpl(Vectors.Hot)]
    public override double Evaluate(
        ReadOnlySpan<double> predictor,
        ReadOnlySpan<double> response,
        ReadOnlySpan<double> trials,
        Span<double> score,
        Span<double> weight
    )
    {
        double sum = 0;
        for (int i = 0; i < predictor.Length; i++)
        {
            double residual = response[i] - predictor[i];
            weight[i] = trials.IsEmpty ? 1 : trials[i];
            score[i] = weight[i] * residual;
            sum += score[i] * residual;
        }

        return sum;
    }
}
