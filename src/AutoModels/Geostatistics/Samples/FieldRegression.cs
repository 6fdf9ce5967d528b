using AutoModels.Covariance;
using AutoModels.Covariance.Factors;

namespace AutoModels.Geostatistics.Samples;

/// <summary>The samples' trend by generalised least squares, with a covariance that is taken as known.</summary>
internal sealed class FieldRegression
{
    private readonly int count;

    public FieldRegression(SampleSet samples, FieldCovariance covariance, IFieldFactor factor, Work work)
    {
        if (factor.Factor(covariance, work, FieldCovariance.SmallestPivot) is >= 0 and int failed)
        {
            throw Singular(samples, covariance, failed);
        }

        count = samples.Count;
        Covariance = covariance;
        Factor = factor;
        Regression = new(count, samples.Terms.Length);
        Regression.Solve(factor, samples.Terms, samples.Response, work.Quiet());
    }

    public FieldCovariance Covariance { get; }

    public IFieldFactor Factor { get; }

    public WhitenedRegression Regression { get; }

    /// <summary>
    /// The mean square of the whitened residuals, which is near 1 if the covariance suits the samples.
    /// </summary>
    public double Misfit => Regression.SumOfSquares / Math.Max(1, count - Regression.Terms);

    public double LogLikelihood =>
        -((count * Math.Log(2 * Math.PI)) + Factor.LogDeterminant + Regression.SumOfSquares) / 2;

    /// <summary>The error for a sample that others fix, so that the matrix cannot be factored.</summary>
    public static AutoModelsException Singular(SampleSet samples, FieldCovariance covariance, int failed)
    {
        int nearest = Enumerable
            .Range(0, samples.Count)
            .Where(other => other != failed)
            .MinBy(other => samples.Sites.Distance(failed, other));
        double apart = samples.Sites.Distance(failed, nearest);
        string rougher = covariance.IsSmooth
            ? ", or use a rougher model such as Exponential or a Matern of low smoothness"
            : "";
        return apart == 0
            ? Errors.BadData(
                "DuplicateLocation",
                $"Two samples are at one location, {samples.Data.SiteName(samples.Rows[failed])}: "
                    + $"{samples.Name(failed, nearest)}. "
                    + "That needs a nugget: give the variogram one, or average the two."
            )
            : Errors.NoResult(
                "SingularCovariance",
                $"The covariance ({covariance}, range {Phrase.Number(covariance.Widest.Range)}, "
                    + $"nugget {Phrase.Number(covariance.Nugget)}) is too nearly singular to solve for samples as "
                    + $"close as {samples.Name(failed, nearest)}, which are {Phrase.Number(apart)} apart. "
                    + $"Give the variogram a nugget ({Phrase.Number(1e-4 * covariance.Sill, 1)} may be enough)"
                    + $"{rougher}, or shorten the range."
            );
    }
}
