using AutoModels.Covariance;
using AutoModels.Numerics.Dense;

namespace AutoModels.Geostatistics;

/// <summary>The covariance of a field that is observed with independent noise, whose variance is the nugget.</summary>
internal sealed record FieldCovariance(Correlation Correlation, double Nugget, double PartialSill, double Range)
{
    /// <summary>
    /// A sample that the others fix to within this share of the sill would leave too few digits in the result.
    /// </summary>
    public const double SmallestPivot = 1e-9;

    public double Sill => Nugget + PartialSill;

    /// <summary>The Cholesky factor of the samples' covariance matrix.</summary>
    public double[] Factor(SampleSet samples, Work work)
    {
        double[] matrix = new double[samples.Count * samples.Count];
        Correlation.Fill(samples.Sites, Range, PartialSill, Nugget, matrix, work);
        int failed = Cholesky.Factor(matrix, samples.Count, work, SmallestPivot);
        return failed < 0 ? matrix : throw Singular(samples, failed, Enumerable.Range(0, failed));
    }

    /// <summary>The error for a sample that earlier ones fix, so that the matrix cannot be factored.</summary>
    public AutoModelsException Singular(SampleSet samples, int failed, IEnumerable<int> earlier)
    {
        int nearest = earlier.MinBy(other => samples.Sites.Distance(failed, other));
        double apart = samples.Sites.Distance(failed, nearest);
        string nugget = $"a nugget ({Phrase.Number(1e-4 * Sill, 1)} may be enough)";
        return apart == 0
            ? Errors.BadData(
                "DuplicateLocation",
                $"Two samples are at one location, {samples.Data.SiteName(samples.Rows[failed])}: "
                    + $"{samples.Name(failed, nearest)}. "
                    + "That needs a nugget: give the variogram one, or average the two."
            )
            : Errors.NoResult(
                "SingularCovariance",
                $"The covariance ({Correlation}, range {Phrase.Number(Range)}, "
                    + $"nugget {Phrase.Number(Nugget)}) is too nearly singular to solve for samples as close as "
                    + $"{samples.Name(failed, nearest)}, which are {Phrase.Number(apart)} apart. "
                    + $"Give the variogram {nugget}"
                    + (
                        Correlation.IsSmooth
                            ? ", or use a rougher model such as Exponential or Matern with a low -Smoothness"
                            : ""
                    )
                    + ", or shorten the range."
            );
    }
}
