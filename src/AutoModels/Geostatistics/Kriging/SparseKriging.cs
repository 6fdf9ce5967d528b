using AutoModels.Covariance;
using AutoModels.Covariance.Factors;
using AutoModels.Data.Search;
using AutoModels.Geostatistics.Samples;

namespace AutoModels.Geostatistics.Kriging;

/// <summary>
/// Kriging by Vecchia's approximation, with the targets ordered after the samples (Katzfuss and others 2020). They
/// condition on each other, which carries every edge of a gap to its middle. The trend comes from all the samples.
/// </summary>
internal sealed class SparseKriging : IKriging
{
    // The points of areas depend mostly on each other, which makes their variances about this much dearer.
    private const int CrowdedCost = 16;
    private readonly TargetSet targets;
    private readonly IFieldFactor amongSamples;
    private readonly SparseExtension extension;
    private readonly int[] starts;

    /// <param name="usual">A covariance like those to come, which says what is near.</param>
    /// <param name="targetNeighbours">How many neighbours to give each of a number of targets.</param>
    public SparseKriging(
        SampleSet samples,
        TargetSet targets,
        FieldCovariance usual,
        int neighbours,
        Func<long, int> targetNeighbours,
        Work work
    )
    {
        this.targets = targets;
        (TargetSet points, starts) = targets.Areas?.Spread(work)
            ?? (targets, [.. Enumerable.Range(0, targets.Rows.Length + 1)]);
        Locations places = points.Sites.Take(points.Rows);
        amongSamples = samples.Factor(neighbours, work);
        long load = (long)places.Count * (targets.Areas is null ? 1 : CrowdedCost);
        extension = new(samples, places, usual, targetNeighbours(load), work);
    }

    public double Predict(SampleSet observed, FieldCovariance covariance, KrigedValue[] values, Work work)
    {
        var field = new FieldRegression(observed, covariance, amongSamples, work);
        WhitenedRegression regression = field.Regression;
        double noise = extension.Factor(covariance, work);
        double[] variances = ConditionalVariances.OfMeans(extension.Sparse, starts, work);

        // Simple kriging of each whitened column, taken back to the samples' scale.
        double[][] kriged = new double[regression.Terms + 1][];
        work.For("Kriging", kriged.Length, j =>
        {
            kriged[j] = new double[observed.Count + starts[^1]];
            regression.Column(j).CopyTo(kriged[j]);
            amongSamples.Colour(kriged[j].AsSpan(0, observed.Count));
            extension.Sparse.Colour(kriged[j]);
        });

        double[] terms = new double[regression.Terms],
            products = new double[kriged.Length];
        for (int i = 0; i < targets.Rows.Length; i++)
        {
            int points = starts[i + 1] - starts[i];
            Array.Clear(products);
            for (int j = 0; j < kriged.Length; j++)
            {
                foreach (double value in kriged[j].AsSpan(observed.Count + starts[i], points))
                {
                    products[j] += value / points;
                }
            }

            targets.CopyTerms(targets.Rows[i], terms);
            values[targets.Rows[i]] = regression.Predict(terms, products, variances[i] - (noise / points));
        }

        return field.Misfit;
    }
}
