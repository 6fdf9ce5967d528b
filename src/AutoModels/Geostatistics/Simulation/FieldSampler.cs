using AutoModels.Covariance;
using AutoModels.Covariance.Factors;
using AutoModels.Data.Search;
using AutoModels.Geostatistics.Samples;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Simulation;

/// <summary>
/// Draws a field and its noise at some places, conditional on any samples. The draws are exact, unless the model is
/// Vecchia's or the places are too many for a dense matrix. Once it has a covariance, threads may share it.
/// </summary>
internal sealed class FieldSampler
{
    // A smooth field on a fine grid has a covariance that is singular to rounding. Noise of 1e-5 standard deviations
    // mends that.
    private const double LeastNugget = 1e-10;
    private readonly int given;
    private readonly int[] nodeOfPlace;
    private readonly SparseExtension? extension;
    private readonly IFieldFactor factor;
    private double missingNoise;

    /// <param name="neighbours">Those of the model's own approximation, if it has one.</param>
    public FieldSampler(SampleSet? samples, Locations places, FieldCovariance covariance, int? neighbours, Work work)
    {
        given = samples?.Count ?? 0;
        (nodeOfPlace, Locations nodes) =
            covariance.Nugget > 0
                ? ([.. Enumerable.Range(given, places.Count)], places)
                : Distinct(samples?.Sites, places);
        if (nodes.Count == 0 || (neighbours is null && given + nodes.Count <= GeostatisticalLimits.SimulatedSites))
        {
            bool conditional = samples is not null && nodes.Count > 0;
            factor = conditional
                ? new DenseFactor(SparseExtension.Joined(samples!.Sites, nodes), given)
                : new DenseFactor(nodes);
        }
        else
        {
            int most = neighbours ?? EarlierNeighbours.Usual;
            extension = new(
                samples,
                nodes,
                covariance,
                given > 0 ? SparseExtension.NeighboursFor(most, nodes.Count) : most,
                work
            );
            factor = extension.Sparse;
        }

        Use(covariance, work);
    }

    /// <summary>Changes the covariance for another like it.</summary>
    public void Use(FieldCovariance covariance, Work work)
    {
        if (extension is not null)
        {
            missingNoise = Math.Sqrt(Math.Max(0, covariance.Nugget - extension.Factor(covariance, work)));
        }
        else if (
            factor.Factor(covariance with { Nugget = Math.Max(covariance.Nugget, LeastNugget * covariance.Sill) }, work)
            >= 0
        )
        {
            throw SparseExtension.Singular(covariance);
        }
    }

    /// <summary>One value a place.</summary>
    /// <param name="residuals">The samples' values less their trend.</param>
    public double[] Draw(RandomSource random, ReadOnlySpan<double> residuals = default)
    {
        IReadOnlyList<int> order = factor.Order;
        double[] values = new double[given + order.Count];
        residuals.CopyTo(values);
        foreach (int node in order)
        {
            values[node] = random.NextNormal();
        }

        if (order.Count > 0)
        {
            factor.Colour(values);
        }

        foreach (int node in missingNoise > 0 ? order : [])
        {
            values[node] += missingNoise * random.NextNormal();
        }

        return Vectors.Gather(values, nodeOfPlace);
    }

    // Without a nugget, sites at one location have one value, and so share a node.
    private static (int[] NodeOfPlace, Locations Nodes) Distinct(Locations? samples, Locations places)
    {
        Dictionary<Point, int> nodes = [];
        int given = samples?.Count ?? 0;
        for (int sample = 0; sample < given; sample++)
        {
            nodes.TryAdd(Point.Of(samples!, sample), sample);
        }

        List<int> firsts = [];
        int[] nodeOfPlace = new int[places.Count];
        for (int place = 0; place < places.Count; place++)
        {
            if (nodes.TryAdd(Point.Of(places, place), given + firsts.Count))
            {
                firsts.Add(place);
            }

            nodeOfPlace[place] = nodes[Point.Of(places, place)];
        }

        return (nodeOfPlace, places.Take([.. firsts]));
    }
}
