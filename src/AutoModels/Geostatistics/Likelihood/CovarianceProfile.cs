using AutoModels.Covariance;
using AutoModels.Numerics;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Geostatistics.Likelihood;

/// <summary>
/// Profile-likelihood limits for a covariance's parameters. With one of them held, the likelihood can have several
/// maxima, and a search that misses the best gives limits that are too short. So it starts both from nearby and from a
/// scan of the nugget's ratio and the first range.
/// </summary>
internal sealed class CovarianceProfile
{
    private const int ScannedRanges = 24,
        Nugget = CovarianceLayout.Nugget,
        Sill = 1,
        Range = 2;
    private const double WorthTrying = 6,
        Tolerance = 1e-6;
    private static readonly double[] ScannedRatios = [1e-6, 1e-4, 2e-3, 0.015, 0.06, 0.25, 0.6, 1.5, 4, 10, 40],
        VarianceFactors = [0.7, 0.85, 1, 1.2, 1.5];
    private readonly LikelihoodSurface surface;
    private readonly FieldModel model;
    private readonly CovarianceEstimate estimate;
    private readonly List<Candidate> scan = [];
    private readonly double[] best;
    private readonly double unit,
        rangeStep;

    /// <param name="nuggetError">About the nugget's standard error.</param>
    public CovarianceProfile(LikelihoodSurface surface, CovarianceEstimate estimate, double nuggetError)
    {
        this.surface = surface;
        this.estimate = estimate;
        model = surface.Model;
        best = estimate.Values;
        unit = nuggetError;
        rangeStep = Math.Log(surface.LongestRange / surface.ShortestRange) / (ScannedRanges - 1);
        LikelihoodSurface unheld = surface.For(model with { Held = new double?[best.Length] });
        for (int step = 0; step < ScannedRanges; step++)
        {
            double range = surface.ShortestRange * Math.Exp(step * rangeStep);
            scan.AddRange(
                ScannedRatios
                    .Select(ratio => unheld.Near([ratio * best[Sill], best[Sill], range, .. best[(Range + 1)..]]))
                    .Where(node => double.IsFinite(node.Loss))
            );
        }
    }

    // Searches start with some nugget, because the surface is too flat near none for a search to leave it.
    private double SomeNugget => Math.Max(best[Nugget], unit / 2);

    /// <summary>The limit on the side of the step, or the end of the parameter's range if that comes first.</summary>
    /// <param name="step">A first guess at the limit less the estimate, on the scale of <see cref="Working"/>.</param>
    public double Limit(int parameter, double step)
    {
        CovarianceLayout layout = model.Layout;
        bool below = step < 0;
        double centre = Working(parameter, best[parameter]);
        double bound =
            parameter == Nugget ? (below ? 0 : 1e12 * unit)
            : parameter == layout.Angle ? centre + Math.CopySign(90, step)
            : parameter == layout.Ratio ? (below ? Math.Log(LikelihoodSurface.Narrowest) : 0)
            : layout.IsSill(parameter) ? centre + Math.CopySign(20, step)
            : Math.Log(below ? surface.ShortestRange : surface.LongestRange);
        double size =
            parameter == Nugget ? Tails.Z95 * unit
            : parameter == layout.Angle ? Math.Clamp(Math.Abs(step), 0.1, 45)
            : Math.Min(1, Math.Abs(step));
        bool isCircular = parameter == layout.Angle || (parameter == layout.Ratio && !below);
        double limit = Search(parameter, centre, Math.CopySign(size, step), bound)
            ?? (isCircular ? bound : step * double.PositiveInfinity);
        return parameter == Nugget ? Math.Max(0, limit) : Natural(parameter, limit);
    }

    private bool IsLinear(int parameter) => parameter == Nugget || parameter == model.Layout.Angle;

    /// <summary>The nugget and the angle as they are, and the others' logs.</summary>
    private double Working(int parameter, double value) => IsLinear(parameter) ? value : Math.Log(value);

    private double Natural(int parameter, double working) => IsLinear(parameter) ? working : Math.Exp(working);

    /// <summary>How far a loss is above the least, with Bartlett's correction where one is needed.</summary>
    private double Excess(int parameter, double loss) => (loss + estimate.LogLikelihood) / surface.Bartlett(parameter);

    private double? Search(int parameter, double centre, double step, double bound)
    {
        double[] last = best;
        bool IsInside(double loss, double margin = 0) =>
            ProfileLimit.Root(Excess(parameter, loss)) < Tails.Z95 - margin;
        double Loss(double working)
        {
            double value = Natural(parameter, working);
            LikelihoodSurface held = surface.For(model.Holding(parameter, value));

            // One start that lands well inside settles the matter. Otherwise each must be tried.
            Candidate found = held.Descend(Nearby(parameter, value, last), Tolerance);
            foreach (
                double[] start in Dips(parameter, value)
                    .Prepend(Matched(new(last, 0), parameter, value).Values)
                    .TakeWhile(_ => !IsInside(found.Loss, margin: 0.1))
            )
            {
                found = held.Descend(start, Tolerance) is var other && other.Loss < found.Loss ? other : found;
            }

            last = IsInside(found.Loss) ? found.Values : last;
            return Excess(parameter, found.Loss);
        }

        // Where the interval is in pieces, the limit is that of the farthest piece that the scan met.
        double farthest = scan.SelectMany(node => VarianceFactors.Select(factor => Scaled(node, factor)))
            .Where(node => IsInside(node.Loss))
            .Select(node => (Working(parameter, node.Values[parameter]) - centre) / step)
            .Append(1)
            .Max();
        return ProfileLimit.Find(Loss, centre, farthest * step, bound, tolerance: 1e-3);
    }

    // A start with the parameter at a value, from the last point that was inside the interval.
    private double[] Nearby(int parameter, double value, double[] last)
    {
        double[] start = [.. parameter == Nugget ? best : last];
        start[Nugget] = model.Layout.IsSill(parameter)
            ? Math.Max(SomeNugget, best[Nugget] + best[parameter] - value)
            : Math.Max(last[Nugget], SomeNugget / best[Sill] * last[Sill]);
        start[parameter] = value;
        return start;
    }

    // The loss is (freedom × log v + squares / v) / 2 and a constant, so any variance follows from the best one.
    private Candidate Scaled(Candidate node, double factor) =>
        new(
            model.Scaled(node.Values, factor),
            node.Loss + (surface.Likelihood.Freedom * (Math.Log(factor) + (1 / factor) - 1) / 2)
        );

    // A node scaled to have a variance at a value. For other parameters, its loss counts only if it is near the value.
    private Candidate Matched(Candidate node, int parameter, double value)
    {
        double own = node.Values[parameter];
        if (model.Layout.IsVariance(parameter) && value > 0 && own > 0)
        {
            return Scaled(node, value / own);
        }

        bool near =
            parameter == Nugget
                ? own < 2 * ScannedRatios[0] * node.Values[Sill]
                : parameter == Range && Math.Abs(Math.Log(own / value)) <= rangeStep;
        return near ? node : node with { Loss = double.PositiveInfinity };
    }

    // The best node at each range where the loss dips, unless it is far too high to matter.
    private IEnumerable<double[]> Dips(int parameter, double value)
    {
        Candidate[] least =
        [
            .. scan.Select(node => Matched(node, parameter, value))
                .GroupBy(node => node.Values[Range])
                .Select(nodes => nodes.MinBy(node => node.Loss)!),
        ];
        return Optimiser
            .LowestDips([.. least.Select(node => node.Loss)], 3)
            .Where(dip => Excess(parameter, least[dip].Loss) < WorthTrying)
            .Select(dip => least[dip].Values);
    }
}
