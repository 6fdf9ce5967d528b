using AutoModels.Covariance;
using AutoModels.Numerics.Dense;

namespace AutoModels.Geostatistics;

internal static class SampleFactor
{
    /// <summary>The Cholesky factor of the samples' covariance matrix.</summary>
    public static double[] Factor(this FieldCovariance covariance, SampleSet samples, Work work)
    {
        double[] matrix = new double[samples.Count * samples.Count];
        covariance.Fill(samples.Sites, matrix, work);
        int failed = Cholesky.Factor(matrix, samples.Count, work, FieldCovariance.SmallestPivot);
        return failed < 0 ? matrix : throw covariance.Singular(samples, failed, Enumerable.Range(0, failed));
    }

    /// <summary>The error for a sample that earlier ones fix, so that the matrix cannot be factored.</summary>
    public static AutoModelsException Singular(
        this FieldCovariance covariance,
        SampleSet samples,
        int failed,
        IEnumerable<int> earlier
    )
    {
        int nearest = earlier.MinBy(other => samples.Sites.Distance(failed, other));
        double apart = samples.Sites.Distance(failed, nearest);
        string nugget = $"a nugget ({Phrase.Number(1e-4 * covariance.Sill, 1)} may be enough)";
        return apart == 0
            ? Errors.BadData(
                "DuplicateLocation",
                $"Two samples are at one location, {samples.Data.SiteName(samples.Rows[failed])}: "
                    + $"{samples.Name(failed, nearest)}. "
                    + "That needs a nugget: give the variogram one, or average the two."
            )
            : Errors.NoResult(
                "SingularCovariance",
                $"The covariance ({covariance.Correlation}, range {Phrase.Number(covariance.Range)}, "
                    + $"nugget {Phrase.Number(covariance.Nugget)}) is too nearly singular to solve for samples as close as "
                    + $"{samples.Name(failed, nearest)}, which are {Phrase.Number(apart)} apart. "
                    + $"Give the variogram {nugget}"
                    + (
                        covariance.IsSmooth
                            ? ", or use a rougher model such as Exponential or Matern with a low -Smoothness"
                            : ""
                    )
                    + ", or shorten the range."
            );
    }
}
