using AutoModels.Covariance;
using AutoModels.Fitting;
using AutoModels.Geostatistics.Variograms;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using MathNet.Numerics.Distributions;

namespace AutoModels.Geostatistics.Likelihood;

/// <summary>Standard errors and 95% limits for a covariance's parameters.</summary>
internal sealed class CovarianceIntervals
{
    private const int Nugget = CovarianceLayout.Nugget;

    // The angle of a circle, or the range of a structure that has vanished, has no more information than this.
    private const double NoInformation = 1e-8;

    // A parameter whose log has a larger standard error could be almost anything.
    private const double Unknowable = 4;
    private readonly LikelihoodSurface surface;
    private readonly CovarianceEstimate estimate;
    private readonly CovarianceLayout layout;
    private readonly double[] best;
    private readonly int[] known = [];

    // Of the nugget, of the angle in degrees, and of the others' logs.
    private readonly SquareMatrix? spread;
    private readonly double[]? root;

    /// <param name="surface">Its likelihood must be at the estimate.</param>
    public CovarianceIntervals(LikelihoodSurface surface, CovarianceEstimate estimate)
    {
        this.surface = surface;
        this.estimate = estimate;
        layout = surface.Model.Layout;
        best = estimate.Values;
        if (estimate.IsPureNugget)
        {
            return;
        }

        SquareMatrix information = surface.Likelihood.Information(surface.Multiple, layout);
        known = Array.FindAll(surface.Model.Free, i => i == Nugget || information[i, i] > NoInformation);
        double Unit(int i) =>
            known[i] == Nugget ? surface.Multiple
            : known[i] == layout.Angle ? double.RadiansToDegrees(1)
            : 1;
        spread = SquareMatrix.Of(known.Length, (i, j) => information[known[i], known[j]] / Unit(i) / Unit(j)).Inverse();
        root = spread?.Factor();
    }

    /// <summary>Whether the data leave some partial sill, range or ratio all but unknown.</summary>
    public bool AreVague =>
        !estimate.IsPureNugget
        && surface.Model.Free.Any(i => i != Nugget && i != layout.Angle && !(Error(i) < Unknowable));

    /// <summary>
    /// From the information. The nugget may be 0, so it does not go by its log as the others do. Maximum likelihood
    /// makes a range too short, so its limits are centred one scoring step towards REML's estimate.
    /// </summary>
    /// <param name="towardsReml">That step, along each axis.</param>
    public Coefficient[] Wald(double[] towardsReml)
    {
        double Shift(int parameter) =>
            root is not null && Array.IndexOf(known, parameter) is >= 0 and int index
                ? Vectors.Dot(towardsReml.AsSpan(0, index + 1), root.AsSpan(index * known.Length))
                : 0;
        return [.. CovarianceNames.Of(layout).Select((name, parameter) => Wald(name, parameter, Shift(parameter)))];
    }

    /// <summary>
    /// The same errors, with the limits at which the profile log-likelihood has fallen by 1.92, or rather more if
    /// the angle is estimated. A limit that it never reaches is the end of the parameter's range.
    /// </summary>
    public Coefficient[] Profile()
    {
        Coefficient[] rows = Wald(new double[Axes]);
        double sill = surface.Model.At(best).Sill;
        var profile = new CovarianceProfile(surface, estimate, Math.Min(rows[Nugget].StandardError ?? sill, sill));
        double Limit(int parameter, int side) => profile.Limit(parameter, side * Tails.Z95 * (Error(parameter) ?? 1));

        // Where independent samples fit nearly as well, so does a faint field of any range, or one too short to tell
        // from the nugget.
        bool faint = estimate.Gain < Tails.Z95 * Tails.Z95 / 2 && surface.Model.Free.Length == layout.Count;
        foreach (int parameter in surface.Model.Free.Reverse())
        {
            // A circle has every direction.
            if (parameter == layout.Angle && rows[layout.Ratio].Upper == 1)
            {
                rows[parameter] = rows[parameter] with { Lower = best[parameter] - 90, Upper = best[parameter] + 90 };
                continue;
            }

            // A partial sill grows with its range. A field so long that it is a constant is invisible to REML,
            // whatever its variance.
            bool isSill = layout.IsSill(parameter),
                free = faint && parameter != Nugget && parameter < layout.Angle,
                endless = isSill
                    ? (faint ? surface.Likelihood.IsRestricted : rows[parameter + 1].Upper is double.PositiveInfinity)
                    : free;
            rows[parameter] = rows[parameter] with
            {
                Lower = free ? 0 : Limit(parameter, -1),
                Upper = endless ? double.PositiveInfinity : Limit(parameter, 1),
            };
        }

        return rows;
    }

    /// <summary>How many independent directions the estimate's error has, or 0 if that error is not known.</summary>
    public int Axes => root is null ? 0 : known.Length;

    /// <summary>Whether the first axis moves a nugget that is on its bound. No other axis moves the nugget.</summary>
    public bool FirstAxisIsBounded => known is [Nugget, ..] && best[Nugget] == 0;

    /// <summary>The covariance some standard errors along an axis. The nugget moves only up.</summary>
    public FieldCovariance Along(int axis, double step)
    {
        double[] moved = [.. best];
        for (int i = axis; i < known.Length; i++)
        {
            double change = step * root![(i * known.Length) + axis];
            bool linear = known[i] == Nugget || known[i] == layout.Angle;
            moved[known[i]] = linear ? best[known[i]] + change : best[known[i]] * Math.Exp(change);
        }

        if (layout.Directional)
        {
            moved[layout.Ratio] = Math.Min(1, moved[layout.Ratio]);
        }

        return surface.Model.At(moved);
    }

    private double? Error(int parameter) =>
        Array.IndexOf(known, parameter) is >= 0 and int index ? spread?.Deviation(index) : null;

    private Coefficient Wald(string name, int parameter, double shift)
    {
        double value = best[parameter];
        if (estimate.IsPureNugget && parameter == Nugget && surface.Model.Held[Nugget] is null)
        {
            return Coefficient.Transformed(
                name,
                Math.Log(value),
                Math.Sqrt(2.0 / surface.Likelihood.Freedom),
                Math.Exp
            );
        }

        if (Error(parameter) is not double error)
        {
            return new(name, value);
        }

        double reach = Tails.Z95 * error * Math.Sqrt(surface.Bartlett(parameter));
        reach = parameter == layout.Angle ? AngleReach(reach) : reach;

        // One step says little where the likelihood is so flat that it is longer than a standard error.
        shift = Math.Clamp(shift, -error, error);
        if (parameter != Nugget && parameter != layout.Angle)
        {
            double centre = value * Math.Exp(shift),
                upper = centre * Math.Max(Math.Exp(reach), layout.IsSill(parameter) ? ChiSquaredReach(error) : 1);
            return Coefficient.Transformed(name, Math.Log(value), error, Math.Exp) with
            {
                Lower = centre / Math.Exp(reach),
                Upper = parameter == layout.Ratio ? Math.Min(1, upper) : upper,
            };
        }

        return new(name, value)
        {
            StandardError = error,
            Lower = parameter == Nugget ? Math.Max(0, value + shift - reach) : value - reach,
            Upper = value + (parameter == Nugget ? shift : 0) + reach,
        };
    }

    // An area holds few independent patches however many samples it has, so a partial sill is as skewed as a variance
    // from few values. This is the upper limit over the estimate, on Satterthwaite's degrees of freedom.
    private static double ChiSquaredReach(double logError)
    {
        double degrees = Math.Max(1, 2 / (logError * logError));
        return degrees / ChiSquared.InvCDF(degrees, 0.025);
    }

    // Anisotropy is a vector at twice the angle, and it is that vector whose error is normal. These are the directions
    // that pass within its limits, which are all of them if the origin does, as in Fieller's limits.
    private static double AngleReach(double normalReach)
    {
        double sine = 2 * double.DegreesToRadians(normalReach);
        return sine < 1 ? double.RadiansToDegrees(Math.Asin(sine)) / 2 : 90;
    }
}
