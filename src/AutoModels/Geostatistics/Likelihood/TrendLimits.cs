using AutoModels.Covariance;
using AutoModels.Fitting;
using AutoModels.Fitting.Regression;
using AutoModels.Numerics;
using AutoModels.Numerics.Dense;

namespace AutoModels.Geostatistics.Likelihood;

/// <summary>
/// Limits and tests for the trend that allow for an estimated covariance. A coefficient's variance is uncertain, which
/// Satterthwaite's degrees of freedom meet. By maximum likelihood it is also too small, since the trend takes up some
/// of the field. So it is moved by one scoring step towards REML, whose score is that of −½ log |XᵀΣ⁻¹X|.
/// The estimate itself moves with the covariance, which counts twice: it adds to the true variance, and as much is
/// lost from the computed one (Kenward and Roger 1997).
/// </summary>
internal static class TrendLimits
{
    // One step says little where the likelihood is so flat that it would multiply a variance by more than this.
    private const double MostInflation = 4;

    /// <param name="rows">By generalised least squares, at the estimate, where the likelihood must be.</param>
    /// <returns>The rows, and the scoring step along each of the errors' axes.</returns>
    public static (Coefficient[] Rows, double[] TowardsReml) Of(
        IReadOnlyList<Coefficient> rows,
        LikelihoodSurface surface,
        CovarianceIntervals errors
    )
    {
        FieldLikelihood likelihood = surface.Likelihood;
        int freedom = likelihood.Samples.Count - rows.Count;
        if (errors.Axes == 0)
        {
            // With nothing but an overall variance to go by, the limits are those of ordinary least squares.
            bool estimated = surface.Model.Free.Any(surface.Model.Layout.IsVariance);
            double inflation = (double)likelihood.Freedom / freedom;
            return ([.. rows.Select(row => estimated ? Widened(row, inflation, freedom) : row)], []);
        }

        double[] variances = [.. rows.Select(row => Math.Pow(row.StandardError ?? 1, 2))],
            logInflation = new double[rows.Count],
            wobble = new double[rows.Count],
            scores = new double[errors.Axes];
        double restriction = likelihood.Regression.LogDeterminant - (rows.Count * Math.Log(surface.Multiple));
        double[][] weights = likelihood.Regression.Weights(likelihood.Factor);
        double[] VariancesAlong(int axis, double step)
        {
            if (!likelihood.MoveTo(errors.Along(axis, step)))
            {
                return variances;
            }

            WhitenedRegression moved = likelihood.Regression;
            SquareMatrix covariance = likelihood.Samples.Basis.ToOriginal(moved.TrendCovariance());
            SquareMatrix change = CovarianceOfChange(likelihood, weights);
            bool stays = likelihood.IsRestricted || (axis == 0 && errors.FirstAxisIsBounded);
            scores[axis] = stays ? 0 : (restriction - moved.LogDeterminant) / 2 / step;
            for (int term = 0; term < rows.Count; term++)
            {
                logInflation[term] += scores[axis] * Math.Log(covariance[term, term] / variances[term]) / step;
                wobble[term] += change[term, term] / (step * step) / variances[term];
            }

            return [.. variances.Select((_, term) => covariance[term, term])];
        }

        double[] degrees = Satterthwaite.Degrees(variances, Enumerable.Range(0, errors.Axes), VariancesAlong);
        double Inflation(int term) => Math.Clamp(Math.Exp(logInflation[term]) + (2 * wobble[term]), 1, MostInflation);
        return ([.. rows.Select((row, term) => Widened(row, Inflation(term), degrees[term]))], scores);
    }

    // Of the estimates where the likelihood now is, less those with the other weights. The change that these samples
    // happen to show would be one noisy draw from it.
    private static SquareMatrix CovarianceOfChange(FieldLikelihood likelihood, double[][] otherWeights)
    {
        double[][] changes = likelihood.Regression.Weights(likelihood.Factor);
        for (int term = 0; term < changes.Length; term++)
        {
            Vectors.AddScaled(changes[term], -1, otherWeights[term]);
            likelihood.Factor.ColourTransposed(changes[term]);
        }

        return likelihood.Samples.Basis.ToOriginal(LeastSquares.Products(changes, changes));
    }

    private static Coefficient Widened(Coefficient row, double inflation, double degrees) =>
        Coefficient.Wald(row.Term, row.Estimate, row.StandardError * Math.Sqrt(inflation)).WithDegrees(degrees) with
        {
            StandardError = row.StandardError,
        };
}
