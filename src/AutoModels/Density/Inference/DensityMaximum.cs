using AutoModels.Density.Capture;
using AutoModels.Fitting;
using AutoModels.Formulas;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Density.Inference;

/// <summary>Maximum likelihood for the density models.</summary>
internal static class DensityMaximum
{
    // A standard error this large, on a scale where 1 is a factor of e, means that the likelihood is flat.
    private const double Undetermined = 300;

    public static FitResult Fit(DensityLikelihood likelihood, double[] start, FitResult outline, Work work)
    {
        Minimum found = Search(likelihood, likelihood.Objective(work), start, RoughCovariance(likelihood), work);
        if (!double.IsFinite(found.Value))
        {
            throw Errors.NoResult(
                "FitFailed",
                "The likelihood cannot be computed at the starting values. "
                    + "Check that the mask and the data are in the same units, and that the formula has an intercept."
            );
        }

        SquareMatrix? covariance = Covariance(likelihood, found.Point, work);
        likelihood.Evaluate(found.Point, new double[likelihood.Size], work);
        int terms = likelihood.Surface.Size,
            charged = terms + (likelihood.Detection is { } scale ? 1 + scale.ClassCount : 0);
        double[] natural = likelihood.ToNatural(found.Point);
        SquareMatrix? original = covariance is null ? null : likelihood.Surface.Basis.ToOriginal(covariance);

        // Flatness is judged on the working scale, since terms such as x and its square can have huge errors that
        // cancel.
        bool flat =
            covariance is not null
            && Enumerable.Range(0, covariance.Size).Any(i => !(covariance[i, i] < Undetermined * Undetermined));
        string[] loose = flat ? [.. Loose(likelihood, original!)] : [];
        bool converged = found.Converged && covariance is not null && !flat;
        return outline with
        {
            Coefficients = Coefficient.Wald(likelihood.Surface.Basis.Names, natural, original),
            Parameters =
            [
                .. DetectionRows(likelihood, found.Point, covariance),
                .. Abundance.Rows(likelihood, covariance),
            ],
            Covariance = original is null ? null : SquareMatrix.Of(terms, (i, j) => original[i, j]),
            StandardErrorMethod = covariance is null
                ? "none, because the likelihood has no clear maximum"
                : "observed information, with limits from the log or logit scale",
            Converged = converged,
            LogLikelihood = -found.Value,
            Criterion = Criterion.Aic(-found.Value, charged),
            Warnings =
            [
                .. outline.Warnings,
                .. converged ? [] : new[] { Failure(loose) },
                .. AtLimit(likelihood, found.Point) ? [LimitWarning] : Array.Empty<string>(),
            ],
        };
    }

    /// <summary>
    /// The maximum for other data, from a fit's own estimate, or null if there is none. The likelihood is left there.
    /// </summary>
    public static double[]? Refit(DensityLikelihood likelihood, double[] estimate, SquareMatrix? covariance, Work work)
    {
        Minimum found = Search(
            likelihood,
            likelihood.Objective(work),
            estimate,
            covariance ?? RoughCovariance(likelihood),
            work,
            1e-9
        );

        // An estimate on its way to infinity stops only when it is many times farther off than sampling could take it.
        bool ranAway = found
            .Point.Where(
                (value, i) =>
                    Math.Abs(value - estimate[i]) > 3 + (10 * (covariance?.Deviation(i) ?? 0))
                    && i != likelihood.Surface.Size
            )
            .Any();
        return found.Converged && !ranAway && double.IsFinite(likelihood.Evaluate(found.Point, [], work))
            ? found.Point
            : null;
    }

    public static Minimum Search(
        DensityLikelihood likelihood,
        Objective objective,
        double[] start,
        SquareMatrix covariance,
        Work work,
        double tolerance = 1e-12
    )
    {
        double[] upper = Vectors.Filled(likelihood.Size, double.PositiveInfinity);
        if (likelihood.Detection is { BaseIsProbability: true })
        {
            upper[likelihood.Surface.Size] = DetectionScale.LargestLogit;
        }

        return Optimiser.Minimise(
            objective,
            start,
            new()
            {
                InverseHessian = covariance,
                Upper = upper,
                MaxStep = 2,
                Tolerance = tolerance,
            },
            work
        );
    }

    /// <summary>Each animal or point brings about one unit of information on each working parameter.</summary>
    public static SquareMatrix RoughCovariance(DensityLikelihood likelihood) =>
        1.0 / likelihood.Seen.Sum() * SquareMatrix.Identity(likelihood.Size);

    /// <summary>
    /// The inverse of the observed information on the working scale. A g₀ at its limit is held there.
    /// </summary>
    public static SquareMatrix? Covariance(DensityLikelihood likelihood, double[] point, Work work)
    {
        SquareMatrix information = FiniteDifferences.Hessian(likelihood.Objective(work), point, work);
        int held = AtLimit(likelihood, point) ? likelihood.Surface.Size : -1;
        SquareMatrix? inverse = SquareMatrix
            .Of(point.Length, (i, j) => i != held && j != held ? information[i, j]
                : i == j ? 1
                : 0)
            .Inverse();
        if (held >= 0 && inverse is not null)
        {
            inverse[held, held] = 0;
        }

        return inverse;
    }

    private static string LimitWarning =>
        "G0 has reached its limit of 1, so it has no standard error, and the others take it as known. "
        + "-Detection HazardHalfNormal has no such limit.";

    private static bool AtLimit(DensityLikelihood likelihood, double[] point) =>
        likelihood.Detection is { BaseIsProbability: true }
        && point[likelihood.Surface.Size] > DetectionScale.LargestLogit - 0.5;

    private static string Failure(string[] loose) =>
        loose.Length > 0
            ? $"The data do not determine {Phrase.Quoted(loose)}: the estimate runs off without limit, "
                + "as when a class of habitat holds no animals. "
                + "Do not use this fit. Simplify the model, or use -Method Bayes."
            : "The likelihood has no clear maximum, so the fit did not converge. Do not use these estimates. "
                + "Simplify the model, check the mask and any -Ceiling, or use -Method Bayes.";

    private static IEnumerable<string> Loose(DensityLikelihood likelihood, SquareMatrix covariance)
    {
        (string[] names, int terms) = (likelihood.Names, likelihood.Surface.Size);
        for (int i = 0; i < covariance.Size; i++)
        {
            // A term is judged by how far its error moves the log density over the mask. The intercept's depends on the
            // covariates' origins.
            double error = covariance.Deviation(i) * (i < terms ? likelihood.Surface.Basis.Spread(i) : 1);
            if (!(error < Undetermined) && (names[i] != Design.Intercept || terms == 1))
            {
                yield return names[i];
            }
        }
    }

    private static IEnumerable<Coefficient> DetectionRows(
        DensityLikelihood likelihood,
        double[] point,
        SquareMatrix? covariance
    )
    {
        string[] names = likelihood.Detection?.Names ?? [];
        for (int index = 0; index < names.Length; index++)
        {
            bool probability = likelihood.Detection!.IsProbability(index);
            int place = index;
            double Link(double[] at) =>
                likelihood.Detection.ToNatural(at.AsSpan(likelihood.Surface.Size))[place] is var value && probability
                    ? LogisticCurve.Logit(value)
                    : Math.Log(value);
            double[] slopes = new double[point.Length];
            double linked = FiniteDifferences.WithGradient(Link)(point, slopes);
            yield return Coefficient.Transformed(
                names[index],
                linked,
                covariance is null ? null : Math.Sqrt(covariance.QuadraticForm(slopes)),
                probability ? LogisticCurve.Probability : Math.Exp
            );
        }
    }
}
