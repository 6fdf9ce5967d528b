using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Lattice.Logistic.Likelihood;

/// <summary>Where a search ended, in the problem's basis. The covariances are null if it found no maximum.</summary>
/// <param name="Noise">The Monte Carlo covariance of the estimate.</param>
/// <param name="Draws">The maps drawn in all rounds.</param>
internal sealed record LikelihoodMaximum(
    double[] Working,
    SquareMatrix? Covariance,
    SquareMatrix? Noise,
    ImportanceSample Sample,
    long Draws
);

/// <summary>
/// Monte Carlo maximum likelihood. Importance weights are good for about one standard error, so small samples take
/// cautious Newton steps until the maximum is that near, and then a large one finds it.
/// </summary>
internal sealed class LikelihoodSearch(BinaryTerms terms, JointDraws draws, double[] observed, long seed, Work work)
{
    private const int MostRounds = 80;

    /// <param name="precision">The Monte Carlo error to aim for, in standard errors.</param>
    public LikelihoodMaximum Run(double[] start, double precision)
    {
        int pilot = Math.Max(400, 40 * terms.Size),
            wanted = Math.Max(pilot, (int)(1 / (precision * precision))),
            count = pilot;
        double[] point = [.. start],
            step = new double[terms.Size];
        double radius = 2,
            promised = 0;
        long drawn = 0;
        for (int round = 0; ; round++)
        {
            var sample = new ImportanceSample(terms, draws, observed, point, count, JointDraws.Stream(seed, round));
            (drawn, count) = (drawn + count, pilot);
            if (round == MostRounds)
            {
                return new(point, null, null, sample, drawn);
            }

            // By the trapezium rule, the likelihood fell along the last step if its slope ended steeper downhill than
            // it began uphill.
            double slope = Vectors.Dot(step, sample.Score);
            if (promised > 0 && slope < -promised)
            {
                Vectors.Scale(step, 0.5);
                (point, promised, radius) = (Moved(point, -1, step), promised / 2, Math.Max(0.5, radius / 2));
                continue;
            }

            radius *= promised > 0 && slope > promised / 2 ? 2 : 1;
            SquareMatrix inverse = (
                sample.Information + (1e-9 * (sample.Information.Trace + 1) * SquareMatrix.Identity(terms.Size))
            ).Inverse()!;
            step = inverse * sample.Score;
            double distance = Math.Sqrt(Vectors.Dot(step, sample.Score));
            if (distance < 1 && Cholesky.Factor([.. sample.Information.Values], terms.Size, 1e-9) >= 0)
            {
                // The draws no longer vary in some direction, and equal the data there: the likelihood rises for ever.
                return new(point, null, null, sample, drawn);
            }

            if (distance > 1 || NearbyMaximum(sample, inverse) is not { } maximum)
            {
                Vectors.Scale(step, Math.Min(1, Math.Min(radius / distance, 2 / terms.LargestMove(step))));
                (point, promised) = (Moved(point, 1, step), Vectors.Dot(step, sample.Score));
                continue;
            }

            double[] move = Moved(maximum, -1, point);
            if (
                sample.Count >= wanted
                && sample.Information.QuadraticForm(move) < 0.1 + (4.0 * terms.Size / sample.Count)
                && terms.LargestMove(move) < 1
                && FiniteDifferences.Hessian(sample.Evaluate, maximum, work).Inverse() is { } covariance
            )
            {
                SquareMatrix noise = covariance.Sandwich(sample.ScoreNoise(maximum));
                double shortfall =
                    Enumerable.Range(0, terms.Size).Max(term => noise[term, term] / covariance[term, term])
                    / (precision * precision);
                if (shortfall < 1.5 || sample.Count > 5 / (precision * precision))
                {
                    return new(maximum, covariance, noise, sample, drawn);
                }

                wanted = (int)(sample.Count * Math.Min(shortfall, 5));
            }

            (point, promised, count) = (maximum, 0, wanted);
        }
    }

    private static double[] Moved(double[] point, double times, double[] step) =>
        [.. point.Zip(step, (value, change) => value + (times * change))];

    /// <summary>The sample's maximum, or null if that is beyond where its weights can be trusted.</summary>
    private double[]? NearbyMaximum(ImportanceSample sample, SquareMatrix inverseInformation)
    {
        Minimum found = Optimiser.Minimise(
            sample.Evaluate,
            sample.Origin,
            new()
            {
                InverseHessian = inverseInformation,
                Tolerance = 1e-8,
                MaxStep = 1,
                MaxIterations = 30,
            },
            work
        );
        double[] move = Moved(found.Point, -1, sample.Origin);
        return found.Converged && sample.Information.QuadraticForm(move) < 4 && terms.LargestMove(move) < 4
            ? found.Point
            : null;
    }
}
