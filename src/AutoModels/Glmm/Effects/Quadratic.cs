using System.Runtime.CompilerServices;
using AutoModels.Numerics;

namespace AutoModels.Glmm.Effects;

/// <summary>A quadratic in the linear predictors that stands in for the log-likelihood.</summary>
/// <param name="LogLikelihood">At the centre, up to a constant.</param>
internal sealed record Quadratic(double[] Centre, double[] Score, double[] Weight, double LogLikelihood = 0)
{
    /// <summary>The value at the predictors, less that at the centre.</summary>
    [MethodImpl(Vectors.Hot)]
    public double Rise(double[] predictor)
    {
        double sum = 0;
        for (int i = 0; i < predictor.Length; i++)
        {
            double step = predictor[i] - Centre[i];
            sum += step * (Score[i] - (0.5 * Weight[i] * step));
        }

        return sum;
    }
}
