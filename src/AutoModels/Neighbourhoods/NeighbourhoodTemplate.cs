using System.Runtime.CompilerServices;
using AutoModels.Data;
using AutoModels.Data.Grids;
using AutoModels.Data.Tables;
using AutoModels.Neighbourhoods.Building;
using AutoModels.Numerics;

namespace AutoModels.Neighbourhoods;

/// <summary>Weights by lattice offset. Opposite offsets are equal, so the weights are symmetric on any grid.</summary>
public sealed class NeighbourhoodTemplate : Neighbourhood
{
    private const int BlockSites = 4096;

    internal NeighbourhoodTemplate(TemplateShape shape)
    {
        shape.Check();
        Shape = shape;
        Offsets = OffsetsAt(shape.AspectRatio ?? 1);
    }

    public override string Description => Shape.Describe();

    /// <summary>The offsets on square cells, or at the aspect ratio that was given.</summary>
    public TemplateOffset[] Offsets { get; }

    public int NeighbourCount => Offsets.Length;

    public double TotalWeight => Offsets.Sum(offset => offset.Weight);

    internal TemplateShape Shape { get; }

    internal static NeighbourhoodTemplate FirstOrder() => new(new() { Order = 1 });

    /// <summary>The weights as a small grid, north up.</summary>
    public string ToSummary()
    {
        const int MostShown = 7;
        Dictionary<(int, int), string> cells = Offsets.ToDictionary(
            offset => (offset.X, offset.Y),
            offset => Phrase.Number(offset.Weight, 2)
        );
        cells[(0, 0)] = "*";
        int width = cells.Values.Max(cell => cell.Length) + 2,
            across = cells.Keys.Max(key => key.Item1),
            up = cells.Keys.Max(key => key.Item2);
        int shownAcross = Math.Min(across, ((78 / width) - 1) / 2),
            shownUp = Math.Min(up, 2 * MostShown);
        IEnumerable<string> rows = Enumerable
            .Range(-shownUp, (2 * shownUp) + 1)
            .Select(down =>
                string.Concat(
                    Enumerable
                        .Range(-shownAcross, (2 * shownAcross) + 1)
                        .Select(x => cells.GetValueOrDefault((x, -down), ".").PadLeft(width))
                )
            );
        string cut = shownAcross < across || shownUp < up ? " (the middle is shown)" : "";
        return string.Join(
            '\n',
            [$"Template: {Description}; {Phrase.Count(NeighbourCount, "neighbour")}{cut}", "", .. rows]
        );
    }

    internal override NeighbourhoodWeight WeightsFor(SpatialData data, string? replicateColumn, Work work)
    {
        int[]? layers = replicateColumn is null ? null : Grouping.By(data, replicateColumn).GroupOfRow;
        (Grid grid, GridIndex index, string[] doubts) = TemplateLattice.Of(data, layers, Shape.Radius, work);
        double aspectRatio = Shape.AspectRatio ?? grid.AspectRatio;
        TemplateOffset[] offsets = OffsetsAt(aspectRatio);
        NeighbourhoodWeight.CheckSize(
            (long)data.SiteCount
                * Math.Min(
                    data.SiteCount,
                    offsets.Count(offset => Math.Abs(offset.X) < grid.X.Length && Math.Abs(offset.Y) < grid.Y.Length)
                )
        );

        List<string> warnings = [.. doubts];
        if (
            Shape.Radius is double radius
            && offsets.Length > 0
            && (offsets.All(offset => offset.Y == 0) || offsets.All(offset => offset.X == 0))
        )
        {
            warnings.Add(
                $"Radius {Phrase.Exact(radius)} reaches along one axis only, "
                    + $"because cells are {Phrase.Number(aspectRatio, 3)} times as tall as "
                    + "wide and a radius counts x spacings. "
                    + "In New-NeighbourhoodTemplate, use -Order, a larger -Radius, or -AspectRatio 1."
            );
        }

        return new(
            data,
            Spread(grid, index, layers, offsets, work),
            new(Description, Shape, replicateColumn),
            warnings
        );
    }

    // The first pass only counts, so that the arrays are made once and at their exact size.
    private static SparseRows Spread(Grid grid, GridIndex index, int[]? layers, TemplateOffset[] offsets, Work work)
    {
        int[] starts = LargeArray.Uninitialised<int>(grid.SiteCount + 1);
        int blocks = (grid.SiteCount + BlockSites - 1) / BlockSites;
        work.For("Counting neighbours", blocks, block =>
            SpreadBlock(block, grid, index, layers, offsets, starts, null, null)
        );
        starts[0] = 0;
        for (int site = 1; site < starts.Length; site++)
        {
            starts[site] += starts[site - 1];
        }

        int[] neighbours = LargeArray.Uninitialised<int>(starts[^1]);
        bool areEqual = offsets.Length > 0;
        foreach (TemplateOffset offset in offsets)
        {
            areEqual &= offset.Weight == offsets[0].Weight;
        }

        double[]? weights = areEqual ? null : LargeArray.Uninitialised<double>(starts[^1]);
        work.For("Finding neighbours", blocks, block =>
            SpreadBlock(block, grid, index, layers, offsets, starts, neighbours, weights)
        );
        return weights is null
            ? SparseRows.OfEqual(starts, neighbours, offsets[0].Weight)
            : new(starts, neighbours, weights);
    }

    /// <summary>
    /// Writes a block of sites' entries. With nothing to write to, it puts each site's count in the next one's start.
    /// </summary>
    [MethodImpl(Vectors.Hot)]
    private static void SpreadBlock(
        int block,
        Grid grid,
        GridIndex index,
        int[]? layers,
        TemplateOffset[] offsets,
        int[] starts,
        int[]? neighbours,
        double[]? weights
    )
    {
        (int[] x, int[] y) = (grid.X.Steps, grid.Y.Steps);
        for (int site = block * BlockSites, end = Math.Min(x.Length, site + BlockSites); site < end; site++)
        {
            int next = neighbours is null ? 0 : starts[site],
                layer = layers?[site] ?? 0;
            foreach (TemplateOffset offset in offsets)
            {
                int other = index.Find(x[site] + offset.X, y[site] + offset.Y, layer);
                if (other >= 0 && neighbours is not null)
                {
                    neighbours[next] = other;
                    weights?[next] = offset.Weight;
                }

                next += other >= 0 ? 1 : 0;
            }

            if (neighbours is null)
            {
                starts[site + 1] = next;
            }
        }
    }

    private TemplateOffset[] OffsetsAt(double aspectRatio)
    {
        double? radius = Shape.Radius * (1 + 1e-9);
        (double across, double up) =
            Shape.Matrix is { } rows ? (rows[0].Length / 2, rows.Length / 2)
            : radius is double reach ? (reach, reach / aspectRatio)
            : ((Shape.Side ?? 3) / 2, (Shape.Side ?? 3) / 2);
        if (Math.Max(across, up) >= Limits.TemplateReach + 1)
        {
            throw Errors.OverLimit(
                "TemplateTooLarge",
                $"The template ({Description}) reaches past the limit of {Limits.TemplateReach} cells. "
                    + "A radius counts cells, not metres."
            );
        }

        List<TemplateOffset> offsets = [];
        for (int y = -(int)up; y <= up; y++)
        {
            for (int x = -(int)across; x <= across; x++)
            {
                double distance = double.Hypot(x, aspectRatio * y);
                bool outside = distance == 0 || distance > radius || Shape.Skips(x, y);
                double weight = outside
                    ? 0
                    : Shape.Matrix?[(int)up - y][(int)across + x] ?? Decay(distance, Shape.Power, Shape.Range);
                if (weight != 0)
                {
                    offsets.Add(new(x, y, weight));
                }
            }
        }

        return [.. offsets];
    }

    /// <summary>d^−power · exp(−d/range), either part optional.</summary>
    internal static double Decay(double distance, double? power, double? range) =>
        Math.Pow(distance, -power ?? 0) * Math.Exp(-distance / range ?? 0);
}
