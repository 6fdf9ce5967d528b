using AutoModels.Data;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Search;
using AutoModels.Data.Tables;
using AutoModels.Numerics;

namespace AutoModels.Neighbourhoods.Building;

/// <summary>
/// Weights between all sites that lie within a distance of each other, found through a spatial index.
/// </summary>
internal sealed class DistanceWeights
{
    private const int BlockSize = 1024,
        SampledSites = 64;
    private readonly Locations locations;
    private readonly int[]? layerOfSite;
    private readonly int[][] sitesOfLayer = [];
    private readonly LocationTree[] trees;
    private readonly double distance;

    private DistanceWeights(SpatialData data, double distance, string? replicateColumn, Work work)
    {
        locations = Locations.Of(data);
        this.distance = distance;
        if (replicateColumn is null)
        {
            trees = [new(locations, work)];
            return;
        }

        // One tree for all the replicates would make each search meet every one of them.
        var layers = Grouping.By(data, replicateColumn);
        layerOfSite = layers.GroupOfRow;
        sitesOfLayer = [.. layers.Members()];
        trees = Array.ConvertAll(sitesOfLayer, sites => new LocationTree(locations.Take(sites), work));
    }

    /// <param name="distance">
    /// In the units of the coordinates, or in kilometres for longitude and latitude. So is the range.
    /// </param>
    public static NeighbourhoodWeight Of(
        SpatialData data,
        double distance,
        double? power,
        double? range,
        string? replicateColumn,
        Work work
    )
    {
        var search = new DistanceWeights(data, distance, replicateColumn, work);
        double Weight(int site, int other)
        {
            double apart = search.locations.Distance(site, other),
                weight = NeighbourhoodTemplate.Decay(apart, power, range);
            return weight is > 0 and < double.PositiveInfinity
                ? weight
                : throw (
                    apart == 0
                        ? Errors.BadData(
                            "DuplicateLocation",
                            "Two rows lie at one location, so -Power gives them an infinite weight: "
                                + $"{data.Where(site)} and {data.Where(other)}. Merge them, "
                                + "or use -Range in place of -Power."
                        )
                        : Errors.BadArgument(
                            "WeightOutOfRange",
                            $"At a distance of {Phrase.Number(apart)}, -Power and -Range give a weight of "
                                + $"{Phrase.Number(weight)}. Both work in the units of -Distance: check them."
                        )
                );
        }

        string description =
            $"distance {Phrase.Exact(distance)}{(data.IsGeographic ? " km" : "")}"
            + (power is double exponent ? $", power {Phrase.Exact(exponent)}" : "")
            + (range is double scale ? $", range {Phrase.Exact(scale)}" : "");
        return new(
            data,
            search.Link(Weight, work),
            new(description, ReplicateColumn: replicateColumn),
            CoordinateDoubts.OfDistance(data, distance)
        );
    }

    private SparseRows Link(Func<int, int, double> weight, Work work)
    {
        // A sample shows at once a distance that takes in far too many sites.
        List<int> found = [];
        int sampled = Math.Min(SampledSites, locations.Count);
        long links = Sample.EvenlySpaced(locations.Count, sampled).Sum(site => (long)Find(site, found).Count);
        NeighbourhoodWeight.CheckSize(links * locations.Count / Math.Max(1, sampled));

        int[] starts = new int[locations.Count + 1];
        EachSite(work, (site, near) => starts[site + 1] = near.Count);
        NeighbourhoodWeight.CheckSize(starts.Sum(count => (long)count));
        for (int site = 0; site < locations.Count; site++)
        {
            starts[site + 1] += starts[site];
        }

        var matrix = new SparseRows(starts, new int[starts[^1]], new double[starts[^1]]);
        EachSite(work, (site, near) =>
        {
            for (int i = 0; i < near.Count; i++)
            {
                (matrix.Neighbours[starts[site] + i], matrix.Weights[starts[site] + i]) = (
                    near[i],
                    weight(site, near[i])
                );
            }
        });
        return matrix;
    }

    private void EachSite(Work work, Action<int, List<int>> use) =>
        work.For(
            "Finding neighbours",
            (locations.Count + BlockSize - 1) / BlockSize,
            () => new List<int>(),
            (block, found) =>
            {
                for (int site = block * BlockSize; site < Math.Min(locations.Count, (block + 1) * BlockSize); site++)
                {
                    work.CheckCancelled();
                    use(site, Find(site, found));
                }
            }
        );

    private List<int> Find(int site, List<int> found)
    {
        // A site at exactly the distance is a neighbour, however the subtraction of large coordinates rounds. The
        // allowance is capped, since a fill value such as 1e20 has no digits to spare and must reach nothing.
        double size = 0;
        foreach (double[] axis in locations.Axes)
        {
            size = Math.Max(size, Math.Abs(axis[site]));
        }

        double allowance = Math.Min(1e-15 * (size + distance), 1e-3 * distance);
        int layer = layerOfSite?[site] ?? 0;
        trees[layer].Within(locations, site, (distance * (1 + 1e-9)) + allowance, found);
        for (int i = 0; layerOfSite is not null && i < found.Count; i++)
        {
            found[i] = sitesOfLayer[layer][found[i]];
        }

        found.Remove(site);
        return found;
    }
}
