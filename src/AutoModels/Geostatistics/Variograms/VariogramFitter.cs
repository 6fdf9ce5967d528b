using System.Runtime.CompilerServices;
using AutoModels.Covariance;
using AutoModels.Numerics;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Geostatistics.Variograms;

/// <summary>
/// Fits a curve to a variogram by weighted least squares. The curve is a height times a shape, and the best height has
/// a closed form. That leaves the range and the nugget's share, which are searched from end to end, so no start is
/// needed. A nugget or partial sill that is held fixes the height instead.
/// </summary>
internal sealed class VariogramFitter
{
    private const int RangeSteps = 80;
    private readonly Correlation correlation;
    private readonly VariogramWeighting weighting;
    private readonly Work work;
    private readonly double[] distances,
        semivariances,
        weights,
        rise;
    private readonly double longest;
    private readonly double? heldNugget,
        heldSill,
        heldRange;
    private double top;

    private VariogramFitter(
        VariogramBin[] bins,
        Correlation correlation,
        VariogramWeighting weighting,
        double?[] held,
        Work work
    )
    {
        heldNugget = held[CovarianceLayout.Nugget];
        heldSill = held[CovarianceLayout.Sill(0)];
        heldRange = held[CovarianceLayout.Range(0)];
        this.correlation = correlation;
        this.weighting = weighting;
        this.work = work.Inner();
        distances = [.. bins.Select(bin => bin.Distance)];
        semivariances = [.. bins.Select(bin => bin.Semivariance)];
        weights = [.. bins.Select(bin => weighting == VariogramWeighting.Equal ? 1.0 : bin.Pairs)];
        (rise, longest) = (new double[bins.Length], distances.Max());
    }

    public static VariogramModel Fit(
        VariogramBin[] bins,
        Correlation correlation,
        VariogramWeighting weighting,
        IReadOnlyDictionary<string, double> fixedValues,
        Work work
    )
    {
        var layout = new CovarianceLayout(1, Directional: false);
        double?[] held = CovarianceNames.Held(layout, fixedValues);
        int unknowns = Math.Max(1, held.Count(value => value is null)),
            distinct = bins.Select(bin => bin.Distance).Distinct().Take(unknowns).Count();
        if (distinct < unknowns || bins.All(bin => bin.Distance == 0))
        {
            throw Errors.BadData(
                "TooFewBins",
                $"The variogram has {Phrase.Count(distinct, "distance")}, and the curve "
                    + $"needs {unknowns} or more. Give Get-Variogram a smaller -Width or a larger -Cutoff."
            );
        }

        if (bins.All(bin => bin.Semivariance == 0))
        {
            throw Errors.BadData(
                "ConstantResponse",
                "Every semivariance is 0: the response does not vary, so there is no curve to fit."
            );
        }

        VariogramState state = new VariogramFitter(bins, correlation, weighting, held, work).Search() with
        {
            Bins = bins,
            Fixed = CovarianceNames.OfHeld(layout, held),
        };
        return new(state with { Warnings = [.. VariogramDoubts.OfBins(new(state))] });
    }

    private VariogramState Search()
    {
        double reach = correlation.DistanceAt(FieldStructure.Negligible);
        double lowest = Math.Log(distances.Where(distance => distance > 0).Min() / reach / 2),
            step = (Math.Log(100 * longest / reach) - lowest) / RangeSteps;
        double Profile(double logRange) => BestShare(Math.Exp(logRange)).Value;
        double range = heldRange
            ?? Math.Exp(
                Optimiser
                    .MinimiseByScan(
                        Profile,
                        [.. Enumerable.Range(0, RangeSteps + 1).Select(i => lowest + (i * step))],
                        dips: 3,
                        1e-9,
                        work
                    )
                    .Point[0]
            );

        // A curve that is no better than a level line is reported as one.
        (double share, double value) = BestShare(range);
        bool rises = value < (1 - 1e-7) * Misfit(1).Sum && semivariances.Distinct().Skip(1).Any();
        if (!rises && heldSill is null && heldNugget is not 0)
        {
            share = 1;
            range = heldRange ?? Math.Exp(lowest);
        }

        SetRise(range);
        (double sum, double height) = Misfit(share);
        double nugget = heldNugget ?? height * share,
            partialSill = heldSill ?? height * (1 - share) / top;
        return new(correlation.Model, nugget, partialSill, range, correlation.Smoothness)
        {
            Weighting = weighting,
            SumOfSquares = sum,
        };
    }

    // The rise is scaled to 1 at the longest distance, so that the share stays of order 1 however long the range.
    private void SetRise(double range)
    {
        top = 1 - correlation.At(longest, range);
        distances.CopyTo(rise, 0);
        correlation.Apply(rise, range);
        for (int i = 0; i < rise.Length; i++)
        {
            rise[i] = (1 - rise[i]) / top;
        }
    }

    private (double Share, double Value) BestShare(double range)
    {
        SetRise(range);
        if (heldNugget is double nugget && (nugget == 0 || heldSill is not null))
        {
            double known = nugget == 0 ? 0 : nugget / (nugget + (heldSill!.Value * top));
            return (known, Misfit(known).Sum);
        }

        Minimum inner = Optimiser.MinimiseOnLine(share => Misfit(share).Sum, 0, 1, 1e-10, work);
        double none = Misfit(0).Sum;
        return none <= inner.Value * (1 + 1e-12) ? (0, none) : (inner.Point[0], inner.Value);
    }

    // Cressie's criterion, Σ w (observed / curve − 1)², is least squares for the reciprocal of the height.
    [MethodImpl(Vectors.Hot)]
    private (double Sum, double Height) Misfit(double share)
    {
        bool relative = weighting == VariogramWeighting.Cressie;
        double cross = 0,
            square = 0,
            sum = 0;
        double? held = heldSill * top / (1 - share) ?? (heldNugget > 0 ? heldNugget / share : null);
        for (int pass = 0; pass < 2; pass++)
        {
            double slope = (relative ? 1 / held : held) ?? cross / square;
            for (int i = 0; i < rise.Length; i++)
            {
                double shape = share + ((1 - share) * rise[i]);
                (double x, double y) = relative ? (semivariances[i] / shape, 1) : (shape, semivariances[i]);
                if (pass == 0)
                {
                    cross = cross + (weights[i] * x * y);
                    square = square + (weights[i] * x * x);
                }
                else
                {
                    sum += weights[i] * (y - (slope * x)) * (y - (slope * x));
                }
            }
        }

        return (
            double.IsNaN(sum) ? double.PositiveInfinity : sum,
            held ?? (relative ? square / cross : cross / square)
        );
    }
}
