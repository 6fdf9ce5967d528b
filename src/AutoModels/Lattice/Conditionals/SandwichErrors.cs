using AutoModels.Fitting;
using AutoModels.Lattice.Constraints;
using AutoModels.Lattice.Problems;
using AutoModels.Numerics.Dense;

namespace AutoModels.Lattice.Conditionals;

/// <summary>J, the variance of the total pseudo-likelihood score, and how it was found.</summary>
internal sealed record ScoreVariance(SquareMatrix Matrix, string Method, long? Seed = null, string? Warning = null);

/// <summary>Standard errors for maximum pseudo-likelihood: H⁻¹ J H⁻¹.</summary>
internal static class SandwichErrors
{
    /// <summary>
    /// Fills in the coefficients, their errors and the criterion. A fit that is invalid or unconverged gets no errors.
    /// </summary>
    /// <param name="working">The estimate in the problem's basis.</param>
    /// <param name="face">What binding constraints leave of η, if there are any. It varies only within that.</param>
    public static FitResult Report(
        FitResult result,
        LatticeProblem problem,
        double[] working,
        SquareMatrix information,
        Func<ScoreVariance> findScoreVariance,
        Face? face = null
    )
    {
        double[] estimates = problem.Basis.ToOriginal(working);
        SquareMatrix? inverse = result.Converged ? InverseWithin(information, face) : null,
            naive = inverse is null ? null : problem.Basis.ToOriginal(inverse);
        ScoreVariance? variance = inverse is not null && result.IsValid ? findScoreVariance() : null;
        SquareMatrix? covariance = variance is null
            ? null
            : problem.Basis.ToOriginal(inverse!.Sandwich(variance.Matrix));
        return result with
        {
            Coefficients =
            [
                .. Coefficient
                    .Wald(problem.Names, estimates, covariance)
                    .Select(
                        (row, term) =>
                            row with
                            {
                                NaiveStandardError = naive?.Deviation(term) is > 0 and var error ? error : null,
                            }
                    ),
            ],
            Covariance = covariance,
            StandardErrorMethod =
                variance is not null ? $"sandwich, {variance.Method}"
                : result.IsValid ? FitResult.NoErrorsUnconverged
                : FitResult.NoErrorsInvalid,
            Seed = variance?.Seed ?? result.Seed,
            Warnings = variance?.Warning is { } warning ? [.. result.Warnings, warning] : result.Warnings,
            Criterion =
                variance is not null && result.LogPseudoLikelihood is double value
                    ? Criterion.PseudoLikelihood(value, (variance.Matrix * inverse!).Trace)
                    : null,
        };
    }

    // With P the projection onto the free directions, this is P (P H P + I − P)⁻¹ P.
    private static SquareMatrix? InverseWithin(SquareMatrix information, Face? face)
    {
        if (face is null || face.IsWhole)
        {
            return information.Inverse();
        }

        SquareMatrix free = face.Projection(information.Size - face.Origin.Length);
        SquareMatrix held = SquareMatrix.Identity(information.Size) + (-1 * free);
        return (free.Sandwich(information) + held).Inverse() is { } inverse ? free.Sandwich(inverse) : null;
    }
}
