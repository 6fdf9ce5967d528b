using System.Numerics;
using System.Runtime.CompilerServices;
using AutoModels.Numerics;

namespace AutoModels.Fitting.Regression;

/// <summary>Successes out of trials, with the logit link. The deviance leaves out the binomial coefficients.</summary>
internal sealed class LogitFamily : GlmFamily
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
        Vector<double> one = Vector<double>.One,
            total = Vector<double>.Zero,
            product = one;
        double sum = 0;
        int i = 0;

        // Everything goes through e^−|η|, which cannot overflow and keeps tiny probabilities accurate on both sides.
        for (; Vector.IsHardwareAccelerated && i <= predictor.Length - Vectors.Width; i += Vectors.Width)
        {
            Vector<double> logit = Vectors.Load(predictor, i),
                y = Vectors.Load(response, i),
                n = trials.IsEmpty ? one : Vectors.Load(trials, i);
            Vector<double> size = Vector.Abs(logit),
                odds = Vectors.Exp(-size),
                larger = one / (one + odds),
                smaller = odds * larger;
            Vector<long> likely = Vector.GreaterThan(logit, Vector<double>.Zero);
            Vector<double> surprises = Vector.ConditionalSelect(likely, n - y, y),
                excess = surprises - (n * smaller);
            Vectors.Store(Vector.ConditionalSelect(likely, -excess, excess), score, i);
            Vectors.Store(n * smaller * larger, weight, i);
            total += surprises * size;
            if (!trials.IsEmpty)
            {
                total += n * Vector.Log(one + odds);
                continue;
            }

            // Each factor is at most 2, so one logarithm can serve 512 rows.
            product *= one + odds;
            if ((i + Vectors.Width) % 512 == 0 || i > predictor.Length - (2 * Vectors.Width))
            {
                double lanes = 1;
                for (int lane = 0; lane < Vectors.Width; lane++)
                {
                    lanes *= product[lane];
                }

                (sum, product) = (sum + Math.Log(lanes), one);
            }
        }

        sum += Vector.Sum(total);
        for (; i < predictor.Length; i++)
        {
            double n = trials.IsEmpty ? 1 : trials[i],
                size = Math.Abs(predictor[i]),
                odds = Math.Exp(-size),
                smaller = odds / (1 + odds);
            double surprises = predictor[i] > 0 ? n - response[i] : response[i],
                excess = surprises - (n * smaller);
            score[i] = predictor[i] > 0 ? -excess : excess;
            weight[i] = n * smaller / (1 + odds);
            sum += (surprises * size) + (n * Math.Log(1 + odds));
        }

        return 2 * sum;
    }
}
