using AutoModels.Covariance;
using AutoModels.Fitting;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Geostatistics.Likelihood;

/// <summary>Standard errors and 95% limits for the nugget, partial sill and range.</summary>
internal sealed class CovarianceIntervals(LikelihoodSurface surface, CovarianceEstimate estimate)
{
    private readonly FieldCovariance best = estimate.Covariance;

    /// <summary>
    /// From the information at the estimate, where the likelihood must be. The nugget may be 0, so only the others go
    /// by logs.
    /// </summary>
    public Coefficient[] Wald()
    {
        if (best.PartialSill == 0)
        {
            return
            [
                Coefficient.Transformed(
                    ParameterName.Nugget,
                    Math.Log(best.Nugget),
                    Math.Sqrt(2.0 / surface.Likelihood.Freedom),
                    Math.Exp
                ),
                new(ParameterName.PartialSill, 0),
                new(ParameterName.Range, best.Range),
            ];
        }

        SquareMatrix? spread = surface.Likelihood.Information().Inverse();
        double? Error(params double[] gradient) => spread is null ? null : Math.Sqrt(spread.QuadraticForm(gradient));
        Coefficient nugget = Coefficient.Wald(
            ParameterName.Nugget,
            best.Nugget,
            Error(best.PartialSill, 0, best.Nugget)
        );
        return
        [
            nugget with
            {
                Lower = nugget.Lower < 0 ? 0 : nugget.Lower,
                PValue = null,
            },
            Coefficient.Transformed(ParameterName.PartialSill, Math.Log(best.PartialSill), Error(0, 0, 1), Math.Exp),
            Coefficient.Transformed(ParameterName.Range, Math.Log(best.Range), Error(0, 1, 0), Math.Exp),
        ];
    }

    /// <summary>
    /// The same errors, with the limits at which the profile log-likelihood has fallen by 1.92. A limit that it never
    /// reaches is 0 or infinity.
    /// </summary>
    public Coefficient[] Profile()
    {
        Coefficient[] rows = Wald();
        if (best.PartialSill == 0)
        {
            return rows;
        }

        // Where independent samples fit nearly as well, so does a faint field of any range, or one too short to tell
        // from the nugget.
        bool vague = estimate.Gain < Tails.Z95 * Tails.Z95 / 2;
        var profile = new CovarianceProfile(surface, estimate, Math.Min(rows[0].StandardError ?? best.Sill, best.Sill));
        static double Step(Coefficient row) => Math.Min(1, (Tails.Z95 * row.StandardError / row.Estimate) ?? 1);
        double longest = vague ? double.PositiveInfinity : profile.RangeLimit(Step(rows[2]));

        // The partial sill grows with the range. A field so long that it is a constant is invisible to REML, whatever
        // its variance.
        bool endless = vague ? surface.Likelihood.IsRestricted : double.IsInfinity(longest);
        return
        [
            rows[0] with
            {
                Lower = profile.NuggetLimit(-1),
                Upper = profile.NuggetLimit(1),
            },
            rows[1] with
            {
                Lower = vague ? 0 : profile.SillLimit(-Step(rows[1])),
                Upper = endless ? double.PositiveInfinity : profile.SillLimit(Step(rows[1])),
            },
            rows[2] with
            {
                Lower = vague ? 0 : profile.RangeLimit(-Step(rows[2])),
                Upper = longest,
            },
        ];
    }
}
