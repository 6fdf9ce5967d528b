using AutoModels.Fitting;
using AutoModels.Fitting.Responses;
using AutoModels.Lattice.Logistic.Likelihood;
using AutoModels.Lattice.Logistic.Samplers;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Logistic.Hidden;

/// <summary>
/// Draws the map behind a fit, with the doubt about its coefficients as well as that about its sites.
/// </summary>
internal static class HiddenMaps
{
    private const int Sweeps = 100;
    private const int Pairs = 4000;

    /// <param name="covariance">
    /// That of the working coefficients. It is not asked for if the fit has a posterior.
    /// </param>
    /// <param name="given">The maps given the data, at some original coefficients.</param>
    public static HiddenMap Of(
        SpatialFit fit,
        JointBasis basis,
        Func<SquareMatrix?> covariance,
        Func<double[], MapDistribution> given,
        SweepPlan plan,
        double[] probabilities,
        Work work
    )
    {
        double[] estimate = basis.ToWorking(fit.Estimates);
        Func<RandomSource, double[]> coefficients = fit.Result.Draws is { } posterior
            ? random => posterior.Row(random.Next(posterior.Count))[..basis.Size]
            : Normal(basis, estimate, covariance());
        Func<RandomSource, double[]> NewSampler()
        {
            var sampler = new BinarySampler(plan, new(Sweeps), work);
            return random =>
            {
                MapDistribution maps = given(coefficients(random));
                double[] map = Array.ConvertAll(probabilities, chance => random.NextDouble() < chance ? 1.0 : 0);
                sampler.Set(maps.Field, maps.Dependence, maps.Held);
                sampler.Draw((long)random.NextBits(), 0, map, map);
                return map;
            };
        }

        return new(fit.Data, given(basis.ToOriginal(estimate)).Held!, probabilities, NewSampler);
    }

    /// <summary>
    /// The map hardly changes along the likelihood's ridge. But the ridge is curved, and a normal draw of η would
    /// leave it for maps that the data rule out. So η is held.
    /// </summary>
    public static SquareMatrix CovarianceGivenDependence(SimulatedSurface surface, double[] working)
    {
        LikelihoodSample sample = surface.At(working, Pairs) ?? throw HiddenDoubts.TooStrong();
        int[] held = surface.Basis.Dependence;
        return InformationMatrix.InverseHolding(sample.Information, held) ?? sample.Stepper(held);
    }

    // A detection coefficient at its bound has a huge variance that means nothing, so that too is held.
    private static Func<RandomSource, double[]> Normal(JointBasis basis, double[] estimate, SquareMatrix? covariance)
    {
        int[] free =
        [
            .. Enumerable
                .Range(0, covariance?.Size ?? 0)
                .Where(term =>
                    covariance![term, term] > 0 && !IndependentLikelihood.IsUnbounded(covariance[term, term])
                ),
        ];
        double[] factor = SquareMatrix.Of(free.Length, (row, column) => covariance![free[row], free[column]]).Factor()
            ?? new double[free.Length * free.Length];
        return random =>
        {
            double[] shift = Array.ConvertAll(free, _ => random.NextNormal());
            Cholesky.MultiplyLower(factor, free.Length, shift);
            double[] working = [.. estimate];
            foreach ((int term, double change) in free.Zip(shift))
            {
                working[term] += change;
            }

            return basis.ToOriginal(working);
        };
    }
}
