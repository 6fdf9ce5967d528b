using AutoModels.Covariance;
using AutoModels.Numerics;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Geostatistics.Likelihood;

/// <summary>
/// Profile-likelihood limits for the nugget, partial sill and range. With one of them held, the likelihood can have
/// several maxima, and a search that misses the best gives limits that are too short. So it starts both from nearby and
/// from a scan of the whole surface.
/// </summary>
internal sealed class CovarianceProfile
{
    private const int ScannedRanges = 24;
    private const double WorthTrying = 6;
    private static readonly double[] ScannedRatios = [1e-6, 1e-4, 2e-3, 0.015, 0.06, 0.25, 0.6, 1.5, 4, 10, 40],
        VarianceFactors = [0.7, 0.85, 1, 1.2, 1.5];
    private readonly LikelihoodSurface surface;
    private readonly CovarianceEstimate estimate;
    private readonly SearchOptions free;
    private readonly List<Node> scan = [];
    private readonly double unit;

    /// <param name="nuggetError">About the nugget's standard error.</param>
    public CovarianceProfile(LikelihoodSurface surface, CovarianceEstimate estimate, double nuggetError)
    {
        (this.surface, this.estimate, unit) = (surface, estimate, nuggetError);
        free = new()
        {
            Lower = surface.Lower,
            Upper = surface.Upper,
            Tolerance = 1e-6,
        };
        for (int step = 0; step < ScannedRanges; step++)
        {
            foreach (double ratio in ScannedRatios)
            {
                double[] point =
                [
                    surface.Coordinate(ratio),
                    double.Lerp(surface.Lower[1], surface.Upper[1], step / (ScannedRanges - 1.0)),
                ];
                if (surface.Loss(point) is < double.PositiveInfinity and double loss)
                {
                    scan.Add(new(point, ratio, surface.Likelihood.BestVariance, loss));
                }
            }
        }
    }

    private FieldCovariance Best => estimate.Covariance;

    // Searches start with some nugget, because the surface is too flat near none for a search to leave it.
    private double SomeNugget => Math.Max(Best.Nugget, unit / 2);

    /// <param name="side">-1 or 1.</param>
    public double NuggetLimit(int side) =>
        Math.Max(
            0,
            Limit(
                Best.Nugget,
                side * Tails.Z95 * unit,
                side < 0 ? 0 : 1e12 * unit,
                new(
                    node => node.Ratio * node.Variance,
                    (nugget, _) => [surface.Coordinate(nugget / Best.PartialSill), Math.Log(Best.Range)],
                    (nugget, node) =>
                        LossAt(
                            node,
                            nugget > 0 ? nugget / node.Ratio
                                : node.Ratio == ScannedRatios[0] ? node.Variance
                                : double.PositiveInfinity
                        ),
                    (nugget, start) =>
                        nugget > 0
                            ? surface.Descend(start, free, nugget: nugget)
                            : surface.Descend([0, start[1]], free with { Upper = [0, surface.Upper[1]] })
                )
            )
        );

    /// <param name="step">A first guess at the log of the limit over the estimate.</param>
    public double SillLimit(double step) =>
        Math.Exp(
            Limit(
                Math.Log(Best.PartialSill),
                step,
                Math.Log(Best.PartialSill) + Math.CopySign(20, step),
                new(
                    node => Math.Log(node.Variance),
                    (log, last) =>
                        [surface.Coordinate(Math.Max(SomeNugget, Best.Sill - Math.Exp(log)) / Math.Exp(log)), last[1]],
                    (log, node) => LossAt(node, Math.Exp(log)),
                    (log, start) => surface.Descend(start, free, partialSill: Math.Exp(log))
                )
            )
        );

    /// <inheritdoc cref="SillLimit"/>
    public double RangeLimit(double step) =>
        Math.Exp(
            Limit(
                Math.Log(Best.Range),
                step,
                (step < 0 ? surface.Lower : surface.Upper)[1],
                new(
                    node => node.Point[1],
                    (log, last) => [Math.Max(last[0], surface.Coordinate(SomeNugget / Best.PartialSill)), log],
                    (log, node) =>
                        Math.Abs(node.Point[1] - log) * (ScannedRanges - 1) <= surface.Upper[1] - surface.Lower[1]
                            ? node.Loss
                            : double.PositiveInfinity,
                    (log, start) =>
                        surface.Descend(
                            [start[0], log],
                            free with
                            {
                                Lower = [0, log],
                                Upper = [surface.Upper[0], log],
                            }
                        )
                )
            )
        );

    // The loss is (freedom × log v + squares / v) / 2 and a constant, so any variance follows from the best one.
    private double LossAt(Node node, double variance) =>
        node.Loss
        + (surface.Likelihood.Freedom * (Math.Log(variance / node.Variance) + (node.Variance / variance) - 1) / 2);

    // The best node at each range where a loss dips, unless it is far too high to matter.
    private IEnumerable<double[]> Dips(Func<Node, double> loss)
    {
        Node[] best = [.. scan.GroupBy(node => node.Point[1]).Select(nodes => nodes.MinBy(loss)!)];
        return Optimiser
            .LowestDips([.. best.Select(loss)], 3)
            .Where(dip => loss(best[dip]) + estimate.LogLikelihood < WorthTrying)
            .Select(dip => best[dip].Point);
    }

    /// <summary>The limit on the side of the step, which is infinite if the bound comes first.</summary>
    private double Limit(double centre, double step, double bound, Held held)
    {
        double[] last = [surface.Coordinate(Best.Nugget / Best.PartialSill), Math.Log(Best.Range)];
        bool IsInside(double loss, double margin = 0) =>
            ProfileLimit.Root(loss + estimate.LogLikelihood) < Tails.Z95 - margin;
        double Loss(double value)
        {
            // One start that lands well inside settles the matter. Otherwise each must be tried.
            Minimum found = held.Descend(value, held.Nearby(value, last));
            foreach (
                double[] start in Dips(node => held.LossAt(value, node))
                    .Prepend(last)
                    .TakeWhile(_ => !IsInside(found.Value, margin: 0.1))
            )
            {
                found = held.Descend(value, start) is var other && other.Value < found.Value ? other : found;
            }

            last = IsInside(found.Value) ? found.Point : last;
            return found.Value + estimate.LogLikelihood;
        }

        // Where the interval is in pieces, the limit is that of the farthest piece that the scan met.
        double farthest = scan.SelectMany(node =>
                VarianceFactors.Select(factor =>
                    node with
                    {
                        Variance = factor * node.Variance,
                        Loss = LossAt(node, factor * node.Variance),
                    }
                )
            )
            .Where(node => IsInside(node.Loss))
            .Select(node => (held.ValueOf(node) - centre) / step)
            .Append(1)
            .Max();
        return ProfileLimit.Find(Loss, centre, farthest * step, bound, tolerance: 1e-3)
            ?? step * double.PositiveInfinity;
    }

    /// <summary>A point of the scan, with its loss at its best variance.</summary>
    private sealed record Node(double[] Point, double Ratio, double Variance, double Loss);

    /// <summary>A parameter, on the scale that it is searched on.</summary>
    /// <param name="Nearby">A start with it held at a value, from the last point that was inside the interval.</param>
    /// <param name="LossAt">About the loss at a node with it held at a value.</param>
    /// <param name="Descend">The least loss with it held at a value, searched from a start.</param>
    private sealed record Held(
        Func<Node, double> ValueOf,
        Func<double, double[], double[]> Nearby,
        Func<double, Node, double> LossAt,
        Func<double, double[], Minimum> Descend
    );
}
