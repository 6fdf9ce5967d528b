using AutoModels.Covariance;
using AutoModels.Geostatistics.Samples;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Geostatistics.Likelihood;

/// <summary>The covariance of greatest likelihood.</summary>
/// <param name="Gain">How far its log-likelihood is above that of independent samples.</param>
/// <param name="NeedsNugget">
/// Whether the likelihood would have no nugget, but the matrix would then be singular.
/// </param>
internal sealed record CovarianceEstimate(
    double[] Values,
    double LogLikelihood,
    double Gain,
    bool Converged,
    bool NeedsNugget = false
)
{
    public bool IsPureNugget => Values[CovarianceLayout.Sill(0)] == 0;
}

/// <summary>
/// Maximises the likelihood from the best points of a scan, since it can have several maxima. A model with direction
/// or further structures is scanned about the maximum of the one that lacks them.
/// </summary>
internal sealed class CovarianceSearch(SampleSpacing spacing, double tolerance)
{
    // Many samples make the likelihood both dearer and better behaved, so their scan is coarser.
    private const int ManySamples = 500;

    // A field that adds less than this to the log-likelihood is no field.
    private const double NoGain = 1e-4;

    // A pilot that gains less than this has not seen the field, which all the samples yet may.
    private const double PilotGain = 10;

    // Falls in the loss at which to stop. The second is a thirtieth of a standard error.
    private const double Exact = 1e-9,
        Large = 1e-3,
        Rough = 0.05;
    private const int Nugget = CovarianceLayout.Nugget,
        Angles = 12;

    /// <summary>Leaves the likelihood at the estimate.</summary>
    public static CovarianceEstimate Run(FieldProblem problem, FieldLikelihood likelihood, Work work)
    {
        var surface = new LikelihoodSurface(likelihood, problem.Model, problem.Spacing, work);
        double tolerance = likelihood.Samples.Count > GeostatisticalLimits.GlobalSamples ? Large : Exact;
        Candidate independent = Independent(surface);
        Candidate? best = null;
        if (problem.PilotOf(likelihood, work) is { } cheap)
        {
            var pilot = new LikelihoodSurface(cheap, problem.Model, problem.Spacing, work);
            Candidate guess = new CovarianceSearch(problem.Spacing, Rough).Explore(pilot);
            best = Independent(pilot).Loss - guess.Loss > PilotGain ? surface.Descend(guess.Values, tolerance) : null;
        }

        best ??= new CovarianceSearch(problem.Spacing, tolerance).Explore(surface);
        return Settle(surface, best, independent);
    }

    private static Candidate Independent(LikelihoodSurface surface)
    {
        FieldModel model = surface.Model;
        CovarianceLayout layout = model.Layout;
        double Value(int parameter) =>
            parameter == Nugget ? (model.Held[Nugget] > 0 ? model.Held[Nugget]!.Value : 1)
            : layout.IsSill(parameter) ? 0
            : model.Held[parameter] ?? (parameter < layout.Angle ? surface.ShortestRange : parameter - layout.Angle);
        double[] values = [.. Enumerable.Range(0, layout.Count).Select(Value)];
        FieldModel unscaled = model with { Held = [model.Held[Nugget], .. new double?[layout.Count - 1]] };
        return surface.For(unscaled).At(values);
    }

    private static CovarianceEstimate Settle(LikelihoodSurface surface, Candidate best, Candidate independent)
    {
        FieldModel model = surface.Model;
        double gain = independent.Loss - best.Loss;
        bool mayBeNoise =
            model.Held[Nugget] != 0 && !model.Held.Where((value, i) => value > 0 && model.Layout.IsSill(i)).Any();
        if (mayBeNoise && !(gain > NoGain))
        {
            return new(surface.At(independent.Values).Values, -independent.Loss, 0, true);
        }

        // On the bound the nugget is 0, if the matrix is then so well conditioned that the least ratio made no
        // difference.
        double[] values = InOrder(model, best.Values),
            bare = [0, .. values[1..]];
        double least = LikelihoodSurface.LeastRatio;
        bool onBound =
            !(model.Held[Nugget] > 0) && values[Nugget] <= (1 + 1e-9) * least * values[CovarianceLayout.Sill(0)];
        Candidate? none = onBound
            ? surface.At(bare, model.Held[Nugget] == 0 ? FieldCovariance.SmallestPivot : 100 * least)
            : null;
        bool singular = none is { Loss: double.PositiveInfinity };
        if (singular && model.Held[Nugget] == 0)
        {
            int failed = surface.Likelihood.Factor.Factor(model.At(bare), new(1), FieldCovariance.SmallestPivot);
            throw FieldRegression.Singular(surface.Likelihood.Samples, model.At(bare), failed);
        }

        Candidate final = none is null || singular ? surface.At(values) : none;
        return new(final.Values, -final.Loss, gain, best.Converged, singular);
    }

    // Structures go from the shortest range to the longest, unless the user has told them apart.
    private static double[] InOrder(FieldModel model, double[] values)
    {
        CovarianceLayout layout = model.Layout;
        IEnumerable<double[]> structures = values[1..layout.Angle].Chunk(2);
        bool alike = Array.TrueForAll(model.Held[1..layout.Angle], held => held is null);
        return
        [
            values[Nugget],
            .. (alike ? structures.OrderBy(structure => structure[1]) : structures).SelectMany(structure => structure),
            .. layout.Directional
                ? [FieldStructure.Axis(values[layout.Angle]), values[layout.Ratio]]
                : Array.Empty<double>(),
        ];
    }

    private static IEnumerable<double> Between(double from, double to, int count) =>
        Enumerable.Range(0, count).Select(i => from * Math.Pow(to / from, i / (count - 1.0)));

    // The variogram's slope at 0 stays the same, since that is what the data know best.
    private static double[] WithRange(double[] values, int structure, double range)
    {
        double[] moved = [.. values];
        moved[CovarianceLayout.Sill(structure)] *= range / values[CovarianceLayout.Range(structure)];
        moved[CovarianceLayout.Range(structure)] = range;
        return moved;
    }

    private Candidate Explore(LikelihoodSurface surface)
    {
        FieldModel model = surface.Model;
        Candidate best;
        if (model.IsPlain)
        {
            best = FromDips(surface, PlainScan(surface), null);
        }
        else
        {
            double[] simpler = Explore(surface.For(model.Simpler())).Values;
            best = model.Layout.Directional ? WithDirection(surface, simpler) : WithStructure(surface, simpler);
        }

        for (int k = 0; k < model.Layout.Structures && model.Correlation.Model == CorrelationModel.Spherical; k++)
        {
            best = model.Held[CovarianceLayout.Range(k)] is null ? AlongRidge(surface, best, k) : best;
        }

        return best;
    }

    private IEnumerable<IEnumerable<double[]>> PlainScan(LikelihoodSurface surface)
    {
        bool many = surface.Likelihood.Freedom > ManySamples;
        double[] ratios =
            many ? [0.2]
            : surface.Model.Correlation.IsSmooth ? [1e-4, 0.03, 0.3, 3]
            : [0.03, 0.3, 3];
        IEnumerable<double> ranges = surface.Model.Held[CovarianceLayout.Range(0)] is double held
            ? [held]
            : Between(spacing.Typical / surface.Reach, 2 * spacing.Longest / surface.Reach, many ? 7 : 12);
        return ranges.Select(range => ratios.Select(ratio => (double[])[ratio, 1, range]));
    }

    // A faint field may have hidden a strong direction, so the scan starts from one that can be seen.
    private double[] Visible(LikelihoodSurface surface, double[] values)
    {
        double[] visible = [.. values];
        visible[CovarianceLayout.Sill(0)] = Math.Max(values[CovarianceLayout.Sill(0)], values[Nugget] / 10);
        visible[CovarianceLayout.Range(0)] = Math.Max(
            values[CovarianceLayout.Range(0)],
            spacing.Typical / surface.Reach
        );
        return visible;
    }

    private Candidate WithDirection(LikelihoodSurface surface, double[] simpler)
    {
        CovarianceLayout layout = surface.Model.Layout;
        double[] visible = Visible(surface, simpler),
            ratios = surface.Model.Held[layout.Ratio] is double heldRatio ? [heldRatio] : [0.1, 0.35, 0.7];
        IEnumerable<double> angles = surface.Model.Held[layout.Angle] is double heldAngle
            ? [heldAngle]
            : Enumerable.Range(0, Angles).Select(turn => 180.0 * turn / Angles);

        // The ellipse keeps the circle's area.
        double[] Start(double angle, double ratio) =>
            [.. visible.Select((value, i) => layout.IsVariance(i) ? value : value / Math.Sqrt(ratio)), angle, ratio];
        Candidate best = FromDips(surface, angles.Select(angle => ratios.Select(ratio => Start(angle, ratio))), null);
        return NoWorseThan(surface, best, [.. simpler, best.Values[layout.Angle], 1]);
    }

    // The new structure takes from the nugget if it is short, and else adds to the sill.
    private Candidate WithStructure(LikelihoodSurface surface, double[] simpler)
    {
        double[] visible = Visible(surface, simpler);
        double sill = visible[CovarianceLayout.Sill(0)],
            nugget = visible[Nugget];
        IEnumerable<Candidate> found = Between(spacing.Typical / surface.Reach, spacing.Longest / surface.Reach, 5)
            .Select(range => surface.Near([nugget / 2, .. visible[1..], (nugget / 2) + (sill / 10), range]))
            .Select(start => surface.Descend(start.Values, tolerance));
        return NoWorseThan(surface, found.MinBy(candidate => candidate.Loss)!, [.. simpler, 0, simpler[^1]]);
    }

    private Candidate NoWorseThan(LikelihoodSurface surface, Candidate best, double[] values) =>
        surface.Near(values) is var simpler && simpler.Loss < best.Loss
            ? surface.Descend(simpler.Values, tolerance)
            : best;

    // The spherical likelihood ripples with the range.
    private Candidate AlongRidge(LikelihoodSurface surface, Candidate best, int structure)
    {
        double centre = Math.Min(best.Values[CovarianceLayout.Range(structure)], spacing.Longest),
            width = Math.Exp(1.5);
        IEnumerable<double> ranges = Between(
            Math.Max(surface.ShortestRange, centre / width),
            Math.Min(1.5 * spacing.Longest, centre * width),
            60
        );
        return FromDips(surface, ranges.Select(range => new[] { WithRange(best.Values, structure, range) }), best);
    }

    /// <param name="scan">For each step along it in turn, the shapes to try.</param>
    private Candidate FromDips(LikelihoodSurface surface, IEnumerable<IEnumerable<double[]>> scan, Candidate? best)
    {
        const double WorthTrying = 5;
        Candidate[] starts = [.. scan.Select(shapes => shapes.Select(surface.Near).MinBy(start => start.Loss)!)];
        double[] losses = Array.ConvertAll(starts, start => start.Loss);
        foreach (int dip in Optimiser.LowestDips(losses, 4).Where(dip => losses[dip] <= losses.Min() + WorthTrying))
        {
            Candidate found = surface.Descend(starts[dip].Values, tolerance);
            best = best is null || found.Loss < best.Loss ? found : best;
        }

        return best ?? starts[0];
    }
}
