using AutoModels.Fitting.Priors;
using AutoModels.Glmm.Effects;
using AutoModels.Numerics;

namespace AutoModels.Glmm.Bayes;

/// <summary>
/// Binary responses fix the signs of their logits far better than their size, which no one quadratic can follow. This
/// move multiplies the standard deviations, effects and integrated coefficients by one factor, with the standardised
/// effects held.
/// </summary>
internal sealed class LogitScaling(GlmmProblem problem, GlmmPriors priors)
{
    private const int Steps = 8;
    private readonly double[] score = new double[problem.Size],
        weight = new double[problem.Size];

    /// <summary>Returns the new position, and leaves the new predictor and shifts in the values.</summary>
    public double[] Move(double[] position, LatentValues values, RandomSource random)
    {
        Prior[] integrated = priors.Integrated;
        double[] coefficients = [.. values.Shifts.Select((shift, i) => integrated[i].First + shift)];
        double[] held = priors.Baseline(position, Array.ConvertAll(integrated, prior => -prior.First)),
            scaled = [.. values.Predictor];
        Vectors.AddScaled(scaled, -1, held);
        double[] Position(double logFactor) =>
            [.. position.Select((value, i) => priors.IsSd(i) ? value * Math.Exp(logFactor / 2) : value)];
        double dimension = coefficients.Length + (Enumerable.Range(0, position.Length).Count(priors.IsSd) / 2.0);
        double LogDensity(double logFactor)
        {
            double factor = Math.Exp(logFactor);
            held.CopyTo(values.Predictor, 0);
            Vectors.AddScaled(values.Predictor, factor, scaled);
            for (int i = 0; i < coefficients.Length; i++)
            {
                values.Shifts[i] = (factor * coefficients[i]) - integrated[i].First;
            }

            double prior =
                priors.LogDensity(Position(logFactor))
                + coefficients.Select((value, i) => integrated[i].LogDensity(factor * value)).Sum();
            return prior + problem.LogLikelihood(values.Predictor, score, weight) + (dimension * logFactor);
        }

        double at = 0,
            density = LogDensity(at);
        for (int step = 0; step < Steps; step++)
        {
            // Steps of mixed sizes need no tuning.
            double proposal = at + (Math.Exp(-3 * random.NextDouble()) * random.NextNormal()),
                proposed = LogDensity(proposal);
            (at, density) = random.Accepts(proposed - density) ? (proposal, proposed) : (at, density);
        }

        LogDensity(at);
        return Position(at);
    }
}
