using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using AutoModels.Data;
using AutoModels.Data.Search;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;
using AutoModels.Numerics;

namespace AutoModels.Neighbourhoods.Building;

/// <summary>
/// Weights of 1 between polygons that touch. A sweep from the west pairs those whose extents overlap.
/// </summary>
internal sealed class ContiguityWeights
{
    // Of the largest coordinate: some thousands of rounding errors, and a few micrometres on a national grid.
    private const double RelativeRounding = 1e-12;
    private const double PolarLatitude = 89;
    private readonly Shape?[] shapes;
    private readonly int[]? layers;
    private readonly int[] westToEast;
    private readonly Extent[] bounds;
    private readonly double rounding;
    private readonly double snap;
    private readonly bool snapsDegrees;

    private ContiguityWeights(SpatialData data, double gap, string? replicateColumn)
    {
        shapes = Region.ShapesOf(data);
        layers = replicateColumn is null ? null : Grouping.By(data, replicateColumn).GroupOfRow;
        westToEast = new int[shapes.Length];
        var own = new Extent[shapes.Length];
        double[] wests = new double[shapes.Length];
        Extent all = Extent.Empty;
        for (int row = 0; row < shapes.Length; row++)
        {
            own[row] = shapes[row]?.Bounds ?? Extent.Empty;
            all = all.With(own[row]);
            wests[row] = own[row].West;
            westToEast[row] = row;
        }

        Array.Sort(wests, westToEast);
        rounding = RelativeRounding * all.With(new(0, 0, 0, 0)).Diagonal;
        snapsDegrees = data.IsGeographic && gap > 0;
        snap = rounding + (snapsDegrees ? double.RadiansToDegrees(gap / Locations.EarthRadius) : gap);

        // Meridians draw together towards a pole, so a gap to the east spans more degrees than one to the north.
        double farthest = Math.Min(PolarLatitude, Math.Max(-all.South, all.North) + snap);
        double across = snapsDegrees ? snap / double.CosPi(farthest / 180) : snap;
        bounds = new Extent[shapes.Length];
        for (int place = 0; place < bounds.Length; place++)
        {
            bounds[place] = own[westToEast[place]].Widened(across, snap);
        }
    }

    /// <param name="snap">In the unit of the coordinates, or in kilometres for longitude and latitude.</param>
    public static NeighbourhoodWeight Of(
        SpatialData data,
        Contiguity rule,
        double? snap,
        string? replicateColumn,
        Work work
    )
    {
        var search = new ContiguityWeights(data, snap ?? 0, replicateColumn);
        var found = new List<int>[data.SiteCount];
        work.For(
            "Finding neighbours",
            found.Length,
            () => new BorderContact(search.snap, search.rounding, search.snapsDegrees),
            (place, contact) => found[search.westToEast[place]] = search.LaterNeighbours(place, contact, rule)
        );
        string description =
            $"{(rule == Contiguity.Queen ? "queen" : "rook")} contiguity"
            + (snap is double gap ? $", snap {Phrase.Exact(gap)}{(data.IsGeographic ? " km" : "")}" : "");
        SparseRows links = MutualLinks.Of(found.Length, site => CollectionsMarshal.AsSpan(found[site]));
        return new(data, links, new(description, ReplicateColumn: replicateColumn));
    }

    [MethodImpl(Vectors.Hot)]
    private List<int> LaterNeighbours(int place, BorderContact contact, Contiguity rule)
    {
        List<int> found = [];
        int row = westToEast[place];
        Extent own = bounds[place];
        for (int later = place + 1; later < bounds.Length && bounds[later].West <= own.East; later++)
        {
            if (bounds[later].South > own.North || bounds[later].North < own.South)
            {
                continue;
            }

            int other = westToEast[later];
            if (
                layers?[row] == layers?[other]
                && contact.Meet(shapes[row]!, shapes[other]!, own.Overlap(bounds[later]), rule == Contiguity.Rook)
            )
            {
                found.Add(other);
            }
        }

        return found;
    }
}
