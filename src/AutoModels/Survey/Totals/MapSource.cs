using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Numerics;

namespace AutoModels.Survey.Totals;

/// <summary>Draws a whole map on which a survey can be rehearsed. It belongs to one thread at a time.</summary>
internal delegate double[] MapSource(RandomSource random);

/// <summary>
/// Makes map sources, one for each thread. The responses that they are given are held, and NaN marks a site to draw.
/// </summary>
internal static class MapSources
{
    public static Func<MapSource> Independent(double[] probabilities, double[] held) =>
        () => random => Scatter(probabilities, held, random);

    /// <summary>
    /// Gibbs sweeps start from the fitted map, which keeps them in the state that the data show if the model has two.
    /// </summary>
    public static Func<MapSource> Of(SurveyFit fit, SamplerChoice choice, double[] held, Work work)
    {
        (SweepPlan plan, double[] field) = (
            new(fit.Neighbourhood),
            fit.Design.LinearPredictor(fit.Coefficients.Estimates())
        );
        return () =>
        {
            var sampler = new BinarySampler(plan, choice, work);
            sampler.Set(field, fit.Dependence, held);
            return random =>
            {
                double[] map = new double[held.Length];
                sampler.Draw((long)random.NextBits(), 0, map, Scatter(fit.State.Probabilities, held, random));
                return map;
            };
        };
    }

    private static double[] Scatter(double[] probabilities, double[] held, RandomSource random)
    {
        double[] map = new double[held.Length];
        for (int site = 0; site < map.Length; site++)
        {
            map[site] =
                !double.IsNaN(held[site]) ? held[site]
                : random.NextDouble() < probabilities[site] ? 1
                : 0;
        }

        return map;
    }
}
