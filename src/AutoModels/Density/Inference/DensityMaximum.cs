using AutoModels.Density.Capture.Detection;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;
using AutoModels.Numerics.Optimising;

namespace AutoModels.Density.Inference;

/// <summary>The maximum of a density model's likelihood, on the working scale.</summary>
/// <param name="Covariance">Null if the information cannot be inverted.</param>
/// <param name="IsFlat">Whether some estimate runs off without limit.</param>
internal sealed record DensityMaximum(Minimum Found, SquareMatrix? Covariance, bool IsFlat)
{
    /// <summary>An error this large, on a scale where 1 is a factor of e, means that the likelihood is flat.</summary>
    public const double Undetermined = 300;

    // A refit that moves a linear predictor this far may be on its way to infinity.
    private const double FarMove = 4;

    public double[] Point => Found.Point;

    public bool Converged => Found.Converged && Covariance is not null && !IsFlat;

    /// <summary>Finds the maximum. The likelihood is left there, with its gradient.</summary>
    public static DensityMaximum Of(DensityLikelihood likelihood, double[] start, SquareMatrix? guess, Work work)
    {
        Minimum found = Search(likelihood, likelihood.Objective(work), start, guess ?? Rough(likelihood), work);
        if (!double.IsFinite(found.Value))
        {
            throw Errors.NoResult(
                "FitFailed",
                "The likelihood cannot be computed at the starting values. "
                    + "Check that the mask and the data are in the same units, and that the formula has an intercept."
            );
        }

        SquareMatrix? covariance = CovarianceAt(likelihood, found.Point, work);
        likelihood.Evaluate(found.Point, new double[likelihood.Size], work);

        // Flatness is judged on the working scale, since terms such as x and its square can have huge errors that
        // cancel. There a rare class of habitat has a long reach.
        bool isFlat =
            covariance is not null
            && likelihood.Reaches().Where((reach, i) => !(reach * covariance.Deviation(i) < Undetermined)).Any();
        return new(found, covariance, isFlat);
    }

    /// <summary>
    /// The maximum for other data, from a fit's own estimate, or null if there is none. The likelihood is left there.
    /// </summary>
    /// <param name="reaches">Those of <see cref="DensityLikelihood.Reaches"/>.</param>
    public static double[]? Refit(
        DensityLikelihood likelihood,
        double[] estimate,
        SquareMatrix? covariance,
        double[] reaches,
        Work work
    )
    {
        covariance ??= Rough(likelihood);
        Minimum found = Search(likelihood, likelihood.Objective(work), estimate, covariance, work, 1e-9);
        if (!found.Converged || !double.IsFinite(likelihood.Evaluate(found.Point, [], work)))
        {
            return null;
        }

        bool isFar = reaches.Where((reach, i) => reach * Math.Abs(found.Point[i] - estimate[i]) > FarMove).Any();
        return !isFar ? found.Point
            : Of(likelihood, found.Point, covariance, work) is { Converged: true } settled ? settled.Point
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
        Array.ForEach(Logits(likelihood), logit => upper[logit] = DetectionScale.LargestLogit);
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
    public static SquareMatrix Rough(DensityLikelihood likelihood) =>
        1.0 / likelihood.Seen.Sum() * SquareMatrix.Identity(likelihood.Size);

    /// <summary>
    /// The inverse of the observed information on the working scale. A g₀ at its limit is held there.
    /// </summary>
    public static SquareMatrix? CovarianceAt(DensityLikelihood likelihood, double[] point, Work work)
    {
        SquareMatrix information = FiniteDifferences.Hessian(likelihood.Objective(work), point, work);
        int[] held = AtLimit(likelihood, point);
        foreach (int logit in held)
        {
            for (int other = 0; other < point.Length; other++)
            {
                information[logit, other] = 0;
                information[other, logit] = 0;
            }

            information[logit, logit] = 1;
        }

        SquareMatrix? inverse = information.Inverse();
        if (inverse is not null)
        {
            Array.ForEach(held, logit => inverse[logit, logit] = 0);
        }

        return inverse;
    }

    /// <summary>The places of the logits of g₀ that have reached their limit.</summary>
    public static int[] AtLimit(DensityLikelihood likelihood, double[] point) =>
        Array.FindAll(Logits(likelihood), logit => point[logit] > DetectionScale.LargestLogit - 0.5);

    private static int[] Logits(DensityLikelihood likelihood) =>
        likelihood.Detection is { Base: { IsProbability: true } part }
            ? [.. Enumerable.Range(likelihood.Population.Size, part.AnchorCount)]
            : [];
}
