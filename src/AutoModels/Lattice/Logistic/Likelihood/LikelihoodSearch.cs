using AutoModels.Lattice.Logistic.Hidden;
using AutoModels.Lattice.Logistic.Ridges;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Lattice.Logistic.Likelihood;

/// <summary>Why a search ended.</summary>
internal enum SearchEnd
{
    AtMaximum,

    /// <summary>The likelihood was still rising where dependence became too strong to draw from.</summary>
    AtEdge,
    Lost,
}

/// <summary>Where a search ended, in the working basis, with the last sample that it drew.</summary>
internal sealed record LikelihoodMaximum(double[] Working, SearchEnd End, LikelihoodSample Sample)
{
    /// <summary>Null unless the information is positive definite at a maximum.</summary>
    public SquareMatrix? Covariance { get; init; }

    /// <summary>The Monte Carlo covariance of the estimate.</summary>
    public SquareMatrix? Noise { get; init; }
}

/// <summary>
/// Monte Carlo maximum likelihood. A sample describes the likelihood for about one standard error around it, so small
/// samples take cautious Newton steps until the maximum is that near, and then a large one finds it.
/// </summary>
internal sealed class LikelihoodSearch(SimulatedSurface surface)
{
    private const int MostRounds = 80;
    private const int MostRefusals = 4;
    private const int MostPairs = 12_000;
    private const double WantedNoiseOfErrors = 0.02;

    /// <summary>A search for the maximum of a census.</summary>
    public LikelihoodSearch(BinaryTerms terms, JointDraws draws, double[] observed, long seed, Work work)
        : this(new(terms, draws, new Evidence(observed), seed, work)) { }

    /// <summary>The coefficients that stay as they start.</summary>
    public int[] Held { get; init; } = [];

    /// <summary>With hidden sites: whether to go on drawing until the standard errors are precise too.</summary>
    public bool NeedsErrors { get; init; }

    private bool IsCensus => surface.Evidence.IsCensus;

    /// <param name="precision">The Monte Carlo error to aim for, in standard errors.</param>
    public LikelihoodMaximum Run(double[] start, double precision) => Run(start, precision, null);

    /// <summary>The search from a point of a ridge. Its sample stands in if no other can be drawn.</summary>
    public LikelihoodMaximum Run(RidgeNode start, double precision) => Run(start.Point, precision, start.Sample);

    private LikelihoodMaximum Run(double[] start, double precision, LikelihoodSample? last)
    {
        // The difference between a pair of maps is about three times as variable as the score of the data.
        int wanted = Math.Max(surface.PilotCount, (int)((IsCensus ? 1 : 3) / (precision * precision)));
        int count = surface.PilotCount;
        var walk = new CautiousWalk(surface, start);
        for (int round = 0, refusals = 0; ; round++)
        {
            LikelihoodSample? sample = surface.At(walk.Point, count);
            count = surface.PilotCount;
            last = sample ?? last ?? throw HiddenDoubts.TooStrong();
            refusals += sample is null ? 1 : 0;
            if (round == MostRounds || refusals == MostRefusals)
            {
                return new(last.Origin, refusals == MostRefusals ? SearchEnd.AtEdge : SearchEnd.Lost, last);
            }

            if (sample is null || walk.Overshot(sample))
            {
                walk.Retreat();
                continue;
            }

            SquareMatrix stepper = sample.Stepper(Held);
            double[] step = stepper * sample.Score;
            double distance = Math.Sqrt(Vectors.Dot(step, sample.Score));
            if (distance < 1 && Cholesky.Factor([.. sample.CompleteInformation.Values], step.Length, 1e-9) >= 0)
            {
                // The draws no longer vary in some direction, and equal the data there: the likelihood rises for ever.
                return new(walk.Point, SearchEnd.Lost, sample);
            }

            Peak? peak = IsCensus ? Reweighted(sample, stepper, distance) : Extrapolated(sample, step, distance);
            if (peak is null)
            {
                walk.Advance(sample, step, distance);
                continue;
            }

            if (sample.Count >= wanted && peak.Settle() is { } found)
            {
                wanted = CountNeeded(found, precision);
                if (wanted <= sample.Count)
                {
                    return found;
                }
            }

            walk.JumpTo(peak.Point);
            count = wanted;
        }
    }

    /// <summary>The sample's own count if that was enough.</summary>
    private int CountNeeded(LikelihoodMaximum found, double precision)
    {
        int count = found.Sample.Count;
        if (!IsCensus && !NeedsErrors)
        {
            return count;
        }

        // Information that is not positive definite is never patched: more draws are the only cure.
        double shortfall = 5;
        if (found is { Covariance: { } covariance, Noise: { } noise })
        {
            IEnumerable<int> free = Enumerable.Range(0, covariance.Size).Except(Held);
            double ofEstimates = free.Select(term => noise[term, term] / covariance[term, term]).DefaultIfEmpty().Max();
            double ofErrors = IsCensus ? 0 : found.Sample.NoiseOfErrors(covariance) / WantedNoiseOfErrors;
            shortfall = Math.Max(ofEstimates / (precision * precision), ofErrors * ofErrors);
        }

        return shortfall < 1.5 ? count
            : !IsCensus ? (int)Math.Min(count * shortfall, Math.Max(count, MostPairs))
            : count > 5 / (precision * precision) ? count
            : (int)(count * Math.Min(shortfall, 5));
    }

    /// <summary>A census's maximum, or null if that is beyond where importance weights can be trusted.</summary>
    private Peak? Reweighted(LikelihoodSample sample, SquareMatrix stepper, double distance)
    {
        if (distance > 1)
        {
            return null;
        }

        var weighted = new ImportanceSample(surface.Terms, sample);
        var options = new SearchOptions
        {
            InverseHessian = stepper,
            Tolerance = 1e-8,
            MaxStep = 1,
            MaxIterations = 30,
        };
        Minimum found = Optimiser.Minimise(weighted.Evaluate, sample.Origin, options, surface.Work);
        double[] move = LinearCombination.Moved(found.Point, -1, sample.Origin);
        double squaredDistance = sample.Information.QuadraticForm(move);
        LikelihoodMaximum? Settle() =>
            squaredDistance < 0.1 + (4.0 * move.Length / sample.Count)
            && surface.LargestMove(move) < 1
            && FiniteDifferences.Hessian(weighted.Evaluate, found.Point, surface.Work).Inverse() is { } covariance
                ? new(found.Point, SearchEnd.AtMaximum, sample)
                {
                    Covariance = covariance,
                    Noise = covariance.Sandwich(weighted.ScoreNoise(found.Point)),
                }
                : null;
        return found.Converged && squaredDistance < 4 && surface.LargestMove(move) < 4
            ? new(found.Point, Settle)
            : null;
    }

    /// <summary>
    /// The maximum by one Newton step, or null if it is too far for that. Importance weights would not serve: they
    /// reach for one standard error of a census, which is a small part of one with hidden sites.
    /// </summary>
    private Peak? Extrapolated(LikelihoodSample sample, double[] step, double distance)
    {
        double squaredNoise = 3.0 * step.Length / sample.Count;
        if (distance * distance > 0.25 + (4 * squaredNoise))
        {
            return null;
        }

        double[] point = LinearCombination.Moved(sample.Origin, Math.Min(1, 0.5 / surface.LargestMove(step)), step);
        LikelihoodMaximum? Settle()
        {
            SquareMatrix? covariance = InformationMatrix.InverseHolding(sample.Information, Held);
            return distance * distance > 0.02 + (4 * squaredNoise)
                ? null
                : new(point, SearchEnd.AtMaximum, sample)
                {
                    Covariance = covariance,
                    Noise = covariance?.Sandwich(sample.ScoreNoise),
                };
        }

        return new(point, Settle);
    }

    /// <summary>Where a sample puts the maximum.</summary>
    /// <param name="Settle">The result, or null if the sample was drawn too far from it.</param>
    private sealed record Peak(double[] Point, Func<LikelihoodMaximum?> Settle);
}
