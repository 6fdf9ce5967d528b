using AutoModels.Covariance;
using AutoModels.Covariance.Factors;
using AutoModels.Data.Search;

namespace AutoModels.Geostatistics.Samples;

/// <summary>
/// A sparse factor for the field at some places, conditional on any samples, which come first in its vectors. The
/// places have the field without its nugget, since such values screen off the more distant ones far better.
/// </summary>
internal sealed class SparseExtension
{
    // A trace of noise keeps places that coincide, or a smooth field on a fine grid, from being singular.
    private const double LeastNoise = 1e-8,
        SmoothNoise = 1e-4;

    // The work of a place grows as the cube of its neighbours, so the most accurate choice is kept for smaller jobs.
    private const int Ample = 120,
        MostWithAmple = 100_000,
        MostDoubled = 2_000_000;

    /// <param name="usual">A covariance like those to come, which says what is near.</param>
    public SparseExtension(SampleSet? samples, Locations places, FieldCovariance usual, int neighbours, Work work)
    {
        Locations all = samples is null ? places : Joined(samples.Sites, places);
        double[] ties = new double[all.Count];
        samples?.Response.CopyTo(ties, 0);
        Point stretch = usual.Widest.Stretch(usual.Compass);
        Sparse = new(new(all, neighbours, work, samples?.Count ?? 0, ties, stretch));
    }

    public SparseFactor Sparse { get; }

    /// <summary>
    /// Prediction needs more neighbours than estimation does. In wide gaps, each doubling from 30 to 120 about halves
    /// its distance from exact kriging.
    /// </summary>
    /// <param name="places">How many there are, times the number of covariances that they will be factored for.</param>
    public static int NeighboursFor(int ofSamples, long places)
    {
        int doubled = Math.Min(GeostatisticalLimits.Neighbours, 2 * ofSamples);
        return places <= MostWithAmple ? Math.Max(doubled, Math.Min(Ample, 4 * ofSamples))
            : places <= MostDoubled ? doubled
            : ofSamples;
    }

    public static Locations Joined(Locations first, Locations second) =>
        new([.. first.Axes.Zip(second.Axes, (before, after) => (double[])[.. before, .. after])]);

    public static AutoModelsException Singular(FieldCovariance covariance) =>
        Errors.NoResult(
            "SingularCovariance",
            $"The covariance ({covariance}) is too nearly singular at these sites. "
                + "Give the variogram a small nugget, or shorten the range."
        );

    /// <summary>Returns the variance of the noise that the places' values have.</summary>
    public double Factor(FieldCovariance covariance, Work work)
    {
        double noise = Math.Max(
            LeastNoise * covariance.Sill,
            covariance.IsSmooth ? Math.Min(covariance.Nugget, SmoothNoise * covariance.Sill) : 0
        );
        return Sparse.Factor(covariance, noise, work) < 0 ? noise : throw Singular(covariance);
    }
}
