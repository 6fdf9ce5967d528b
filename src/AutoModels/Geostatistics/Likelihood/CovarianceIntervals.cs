using AutoModels.Fitting;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Likelihood;

/// <summary>Standard errors and 95% limits for the nugget, partial sill and range.</summary>
internal sealed class CovarianceIntervals(LikelihoodSurface surface, CovarianceEstimate estimate)
{
    private readonly FieldCovariance best = estimate.Covariance;
    private readonly SearchOptions free = new() { Lower = surface.Lower, Upper = surface.Upper, Tolerance = 1e-6 };

    /// <summary>From the information at the estimate, where the likelihood must be. The nugget may be 0, so only the others go by logs.</summary>
    public Coefficient[] Wald()
    {
        if (best.PartialSill == 0)
        {
            return [Coefficient.Transformed(ParameterName.Nugget, Math.Log(best.Nugget), Math.Sqrt(2.0 / surface.Likelihood.Freedom), Math.Exp), new(ParameterName.PartialSill, 0), new(ParameterName.Range, best.Range)];
        }

        SquareMatrix? spread = surface.Likelihood.Information().Inverse();
        double? Error(params double[] gradient) => spread is null ? null : Math.Sqrt(spread.QuadraticForm(gradient));
        Coefficient nugget = Coefficient.Wald(ParameterName.Nugget, best.Nugget, Error(best.PartialSill, 0, best.Nugget));
        return
        [
            nugget with { Lower = nugget.Lower < 0 ? 0 : nugget.Lower, PValue = null },
            Coefficient.Transformed(ParameterName.PartialSill, Math.Log(best.PartialSill), Error(0, 0, 1), Math.Exp),
            Coefficient.Transformed(ParameterName.Range, Math.Log(best.Range), Error(0, 1, 0), Math.Exp),
        ];
    }

    /// <summary>The same errors, with the limits at which the profile log-likelihood has fallen by 1.92. A limit that it never reaches is 0 or infinity.</summary>
    public Coefficient[] Profile()
    {
        Coefficient[] rows = Wald();
        if (best.PartialSill == 0)
        {
            return rows;
        }

        // Where independent samples fit nearly as well, so does a faint field of any range, or one too short to tell from the nugget.
        bool vague = estimate.Gain < Tails.Z95 * Tails.Z95 / 2;
        double unit = Math.Min(rows[0].StandardError ?? best.Sill, best.Sill), sill = Math.Log(best.PartialSill), range = Math.Log(best.Range);

        // Searches start with some nugget, because the surface is too flat near none for a search to leave it.
        double inside = Math.Max(best.Nugget, unit / 2);
        double Step(Coefficient row) => Math.Min(1, (Tails.Z95 * row.StandardError / row.Estimate) ?? 1);
        Minimum AtNugget(double units, double[] start) => units > 0
            ? surface.Descend([surface.Coordinate(units * unit / best.PartialSill), range], free, nugget: units * unit)
            : surface.Descend([0, start[1]], free with { Upper = [0, surface.Upper[1]] });
        Minimum AtSill(double log, double[] start) => surface.Descend([surface.Coordinate(Math.Max(inside, best.Sill - Math.Exp(log)) / Math.Exp(log)), start[1]], free, partialSill: Math.Exp(log));
        Minimum AtRange(double log, double[] start) => surface.Descend([Math.Max(start[0], surface.Coordinate(inside / best.PartialSill)), log], free with { Lower = [0, log], Upper = [surface.Upper[0], log] });

        double longest = vague ? double.PositiveInfinity : Math.Exp(Limit(AtRange, range, Step(rows[2]), surface.Upper[1]));

        // The partial sill grows with the range. A field so long that it is a constant is invisible to REML, whatever its variance.
        bool endless = vague ? surface.Likelihood.IsRestricted : double.IsInfinity(longest);
        return
        [
            rows[0] with
            {
                Lower = Math.Max(0, unit * Limit(AtNugget, best.Nugget / unit, -Tails.Z95, 0)),
                Upper = unit * Limit(AtNugget, best.Nugget / unit, Tails.Z95, 1e12),
            },
            rows[1] with
            {
                Lower = vague ? 0 : Math.Exp(Limit(AtSill, sill, -Step(rows[1]), sill - 20)),
                Upper = endless ? double.PositiveInfinity : Math.Exp(Limit(AtSill, sill, Step(rows[1]), sill + 20)),
            },
            rows[2] with { Lower = vague ? 0 : Math.Exp(Limit(AtRange, range, -Step(rows[2]), surface.Lower[1])), Upper = longest },
        ];
    }

    /// <summary>The limit on the side of the step, which is infinite if the bound comes first.</summary>
    /// <param name="profile">The least loss with the parameter held at a value, searched from a point.</param>
    private double Limit(Func<double, double[], Minimum> profile, double centre, double step, double bound)
    {
        double[] start = [surface.Coordinate(best.Nugget / best.PartialSill), Math.Log(best.Range)];
        double Loss(double value)
        {
            Minimum found = profile(value, start);
            double loss = found.Value + estimate.LogLikelihood;
            start = ProfileLimit.Root(loss) < Tails.Z95 ? found.Point : start;
            return loss;
        }

        return ProfileLimit.Find(Loss, centre, step, bound, tolerance: 1e-3) ?? step * double.PositiveInfinity;
    }
}
