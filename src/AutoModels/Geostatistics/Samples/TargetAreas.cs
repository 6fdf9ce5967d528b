using System.Runtime.CompilerServices;
using AutoModels.Covariance;
using AutoModels.Data;
using AutoModels.Data.Columns;
using AutoModels.Data.Search;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;
using AutoModels.Numerics;

namespace AutoModels.Geostatistics.Samples;

/// <summary>Squares or polygons whose means are to be predicted. Each is stood for by evenly spread points.</summary>
internal sealed class TargetAreas
{
    private const int UsualAcross = 20,
        FewestAcross = 4,
        MostRows = 5_000;

    // The points of a large polygon must be denser than the samples, or their own mean would add to its error.
    private const int PointsToASample = 4;

    // An exact variance takes every pair of an area's points.
    private const int MostPaired = 5_000;

    // About how many points there are when those of all the areas are kriged together.
    private const double PointsInAll = 200_000;
    private readonly TargetSet targets;
    private readonly double? side;
    private readonly double sampledArea;
    private readonly int sampleCount;

    private TargetAreas(SampleSet samples, TargetSet targets, double? side)
    {
        this.targets = targets;
        this.side = side;
        Extent bounds = samples.Data.Bounds();
        sampledArea = (bounds.East - bounds.West) * (bounds.North - bounds.South);
        sampleCount = samples.Count;
    }

    /// <summary>Null if the targets are points.</summary>
    /// <param name="side">That of a square about each target, in kilometres if they are in degrees.</param>
    public static TargetAreas? Of(SampleSet samples, TargetSet targets, double? side)
    {
        // Samples that are polygons are taken for points, and so are predicted as points.
        bool polygons = targets.Table.HasShapes && targets.Design != samples.Design;
        if (polygons && side is not null)
        {
            throw Errors.Conflict(
                $"The targets of {targets.Table.Name} are polygons, and each gets its own mean. Leave out -BlockSide."
            );
        }

        return polygons || side is not null ? new(samples, targets, side) : null;
    }

    /// <summary>Every area's points as targets of their own, and where each area starts among them.</summary>
    public (TargetSet Points, int[] Starts) Spread(Work work)
    {
        int[] rows = targets.Rows,
            starts = new int[rows.Length + 1];
        int across = (int)Math.Clamp(Math.Sqrt(PointsInAll / rows.Length), FewestAcross, UsualAcross);
        var areas = new Locations[rows.Length];
        work.For("Dividing the areas", rows.Length, i => areas[i] = Points(rows[i], across, (int)PointsInAll));
        for (int i = 0; i < rows.Length; i++)
        {
            starts[i + 1] = starts[i] + areas[i].Count;
        }

        var points = new Locations([
            .. targets.Sites.Axes.Select((_, axis) => areas.SelectMany(area => area.Axes[axis]).ToArray()),
        ]);
        return (targets.At(points, [.. rows.SelectMany((row, i) => Enumerable.Repeat(row, areas[i].Count))]), starts);
    }

    public Locations Points(int row) => Points(row, UsualAcross, MostPaired);

    /// <summary>Fills the span with each site's mean covariance with an area.</summary>
    public void Covariances(int row, FieldCovariance covariance, Locations sites, Span<double> covariances) =>
        MeanCovariances(Points(row), covariance, sites, covariances);

    /// <summary>For each row, the variance of the field's mean over its area.</summary>
    public Func<int, double> Variances(FieldCovariance covariance)
    {
        double Variance(int row)
        {
            Locations points = Points(row);
            double[] means = new double[points.Count];
            MeanCovariances(points, covariance, points, means);
            return Sample.Mean(means);
        }

        double? ofSquare = side is not null && targets.Rows is [int first, ..] ? Variance(first) : null;
        return row => ofSquare ?? Variance(row);
    }

    [MethodImpl(Vectors.Hot)]
    private static void MeanCovariances(
        Locations points,
        FieldCovariance covariance,
        Locations sites,
        Span<double> means
    )
    {
        double[] each = new double[points.Count],
            shares = Vectors.Filled(points.Count, 1.0 / points.Count);
        for (int site = 0; site < means.Length; site++)
        {
            covariance.Between(new RowPairs(Point.Of(sites, site), points), each);
            means[site] = Vectors.Dot(each, shares);
        }
    }

    // The stretches of a line of northing that lie inside a shape.
    private static IEnumerable<(double West, double East, double Y)> Cuts(Shape shape, int[] edges, double y) =>
        edges
            .Where(edge => shape.Spans(edge, y))
            .Select(edge => shape.Crossing(edge, y))
            .Order()
            .Chunk(2)
            .Select(ends => (ends[0], ends[^1], y));

    private Locations Points(int row, int across, int most)
    {
        if (side is double length)
        {
            return Square(Point.Of(targets.Sites, row), length, across);
        }

        Locations? inside = null;
        if (targets.Table.Metadata.Shapes![row] is { Area: > 0 } shape)
        {
            double samplesInside = sampleCount * Math.Min(1, shape.Area / sampledArea);
            inside = Inside(shape, (int)Math.Clamp(PointsToASample * samplesInside, across * across, most));
        }

        return inside ?? targets.Sites.Take([row]);
    }

    private Locations Square(Point centre, double length, int across)
    {
        Compass compass = targets.Table.IsGeographic ? Compass.At(centre) : Compass.Flat;
        double[][] axes = Array.ConvertAll(targets.Sites.Axes, _ => new double[across * across]);
        double Offset(int step) => length * (((step + 0.5) / across) - 0.5);
        for (int i = 0; i < across * across; i++)
        {
            Point point = centre + (Offset(i % across) * compass.East) + (Offset(i / across) * compass.North);
            for (int axis = 0; axis < axes.Length; axis++)
            {
                axes[axis][i] = point[axis];
            }
        }

        return new(axes);
    }

    // Even lines of northing are cut to the shape and laid end to end, and points are put at even steps along them.
    // So holes, islands and thin parts each get their share.
    private Locations? Inside(Shape shape, int count)
    {
        double Scale(double y) => targets.Table.IsGeographic ? double.CosPi(y / 180) : 1;
        Extent bounds = shape.Bounds;
        double height = bounds.North - bounds.South,
            spacing = Math.Sqrt(shape.Area * Scale(bounds.MiddleY) / count);
        int lines = (int)Math.Clamp(Math.Round(height / spacing), 1, MostRows);
        int[] edges = [.. shape.Edges()];
        (double West, double East, double Y)[] cuts =
        [
            .. Enumerable
                .Range(0, lines)
                .SelectMany(line => Cuts(shape, edges, bounds.South + ((line + 0.5) * height / lines))),
        ];
        double step = cuts.Sum(cut => (cut.East - cut.West) * Scale(cut.Y)) / count,
            ahead = step / 2;
        List<double> xs = [],
            ys = [];
        foreach ((double west, double east, double y) in step > 0 ? cuts : [])
        {
            double length = (east - west) * Scale(y);
            for (; ahead < length; ahead += step)
            {
                xs.Add(west + (ahead / Scale(y)));
                ys.Add(y);
            }

            ahead -= length;
        }

        Column[] columns = [Column.OfNumbers("x", [.. xs]), Column.OfNumbers("y", [.. ys])];
        var roles = new ColumnRoles("x", "y") { IsGeographic = targets.Table.IsGeographic };
        return xs.Count > 0 ? Locations.Of(new SpatialData("points", columns, roles)) : null;
    }
}
