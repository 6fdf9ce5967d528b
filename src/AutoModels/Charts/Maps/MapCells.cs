using AutoModels.Charts.Maps.Layers;
using AutoModels.Charts.Maps.Painting;
using AutoModels.Data.Grids;
using AutoModels.Data.Search;
using AutoModels.Data.Shapes;

namespace AutoModels.Charts.Maps;

/// <summary>A layer's sites gathered into a rectangle of cells, whose rows run from north to south.</summary>
internal sealed class MapCells
{
    private readonly int[] sites;
    private readonly double[] values;

    private MapCells(MapLayer layer, GridAxis x, GridAxis y)
    {
        (Columns, Rows) = (x.Length, y.Length);
        (West, East, South, North) = (
            x.Coordinate(-0.5),
            x.Coordinate(Columns - 0.5),
            y.Coordinate(-0.5),
            y.Coordinate(Rows - 0.5)
        );
        (sites, values) = (new int[Columns * Rows], new double[Columns * Rows]);
        int[] cellOf = new int[layer.Values.Length],
            known = new int[sites.Length];
        for (int site = 0; site < cellOf.Length; site++)
        {
            int cell = ((Rows - 1 - y.Steps[site]) * Columns) + x.Steps[site];
            cellOf[site] = cell;
            sites[cell]++;
            MostSites = Math.Max(MostSites, sites[cell]);
            if (!double.IsNaN(layer.Values[site]))
            {
                values[cell] += layer.Values[site];
                known[cell]++;
            }
        }

        for (int cell = 0; cell < values.Length; cell++)
        {
            values[cell] /= known[cell];
        }

        if (layer.Categories is not null && MostSites > 1)
        {
            TakeCommonest(layer.Values, layer.Categories.Length, cellOf);
        }
    }

    public int Columns { get; }

    public int Rows { get; }

    public double West { get; }

    public double East { get; }

    public double South { get; }

    public double North { get; }

    /// <summary>The most sites that share a cell.</summary>
    public int MostSites { get; }

    /// <summary>
    /// The mean or commonest of a cell's known values. NaN if none is known, and null if it holds no site.
    /// </summary>
    public double? this[int column, int row] =>
        row < Rows && sites[(row * Columns) + column] > 0 ? values[(row * Columns) + column] : null;

    /// <summary>Blocks of so many lattice cells across and up.</summary>
    public static MapCells OfBlocks(MapLayer layer, Grid grid, int across, int up)
    {
        static GridAxis Merged(GridAxis axis, int count) =>
            count == 1
                ? axis
                : new(
                    axis.Coordinate((count - 1) / 2.0),
                    axis.Spacing * count,
                    ((axis.Length - 1) / count) + 1,
                    Array.ConvertAll(axis.Steps, step => step / count),
                    0
                );
        return new(layer, Merged(grid.X, across), Merged(grid.Y, up));
    }

    /// <summary>The smallest cells that cover the sites in so many columns and rows.</summary>
    /// <param name="tallness">A cell's height over its width on the ground.</param>
    public static MapCells OfBins(MapLayer layer, int mostColumns, int mostRows, double tallness = 1)
    {
        static GridAxis Binned(double[] positions, double size, int most)
        {
            double origin = positions.Min();
            int[] steps = Array.ConvertAll(positions, position =>
                Math.Min(most - 1, (int)Math.Round((position - origin) / size))
            );
            return new(origin, size, steps.Max() + 1, steps, 0);
        }

        (double[] x, double[] y) = Locations.Coordinates(layer.Sites);
        double squeeze = layer.Squeeze;
        double size = Math.Max(
            (x.Max() - x.Min()) * squeeze / Math.Max(1, mostColumns - 1),
            (y.Max() - y.Min()) / tallness / Math.Max(1, mostRows - 1)
        );
        size = size > 0 ? size : 1;
        return new(layer, Binned(x, size / squeeze, mostColumns), Binned(y, size * tallness, mostRows));
    }

    /// <summary>The cells whose centres lie in the areas. One too small for that takes the cell it is in.</summary>
    /// <param name="tallness">A cell's height over its width on the ground.</param>
    public static MapCells OfShapes(MapLayer layer, int mostColumns, int mostRows, double tallness, Work work)
    {
        Shape?[] shapes = layer.Sites.Metadata.Shapes!;
        (double[] x, double[] y) = Locations.Coordinates(layer.Sites);
        (double[] cornerX, double[] cornerY) = MapFrame.Corners([.. shapes.OfType<Shape>()]);
        double west = cornerX.Concat(x).Min();
        double south = cornerY.Concat(y).Min();
        double across = cornerX.Concat(x).Max() - west;
        double up = cornerY.Concat(y).Max() - south;
        double size = Math.Max(across * layer.Squeeze / mostColumns, up / tallness / mostRows);
        GridAxis Side(double start, double span, double spacing, int most) =>
            new(start + (spacing / 2), spacing, (int)Math.Clamp(Math.Ceiling(span / spacing), 1, most), [], 0);
        GridAxis columns = Side(west, across, size / layer.Squeeze, mostColumns);
        GridAxis rows = Side(south, up, size * tallness, mostRows);
        static int Step(GridAxis axis, double position) =>
            Math.Clamp((int)Math.Round((position - axis.Origin) / axis.Spacing), 0, axis.Length - 1);

        Dictionary<(int Column, int Row), int> siteOf = [];
        foreach ((int site, Shape? shape) in shapes.Index())
        {
            work.CheckCancelled();
            siteOf.TryAdd((Step(columns, x[site]), Step(rows, y[site])), site);
            if (shape is null)
            {
                continue;
            }

            for (int row = Step(rows, shape.Bounds.South); row <= Step(rows, shape.Bounds.North); row++)
            {
                for (
                    int column = Step(columns, shape.Bounds.West);
                    column <= Step(columns, shape.Bounds.East);
                    column++
                )
                {
                    if (shape.Contains(columns.Coordinate(column), rows.Coordinate(row)))
                    {
                        siteOf[(column, row)] = site;
                    }
                }
            }
        }

        return new(
            layer with
            {
                Values = [.. siteOf.Values.Select(site => layer.Values[site])],
            },
            columns with
            {
                Steps = [.. siteOf.Keys.Select(cell => cell.Column)],
            },
            rows with
            {
                Steps = [.. siteOf.Keys.Select(cell => cell.Row)],
            }
        );
    }

    /// <summary>Whether more than a few empty cells lie between two that hold sites.</summary>
    public bool IsPerforated()
    {
        bool Holds(int column, int row) => column >= 0 && column < Columns && row >= 0 && this[column, row] is not null;
        bool IsHole(int column, int row) =>
            !Holds(column, row)
            && (
                (Holds(column - 1, row) && Holds(column + 1, row)) || (Holds(column, row - 1) && Holds(column, row + 1))
            );
        return 100 * Enumerable.Range(0, sites.Length).Count(cell => IsHole(cell % Columns, cell / Columns))
            > sites.Count(count => count > 0);
    }

    /// <summary>What the cells are, if any holds several sites.</summary>
    public string? Merging(MapLayer layer) =>
        MostSites == 1
            ? null
            : $"{(layer.IsPresence ? "blocks" : layer.Categories is null ? "means" : "the commonest values")} "
                + $"of up to {Phrase.Count(MostSites, "site")}";

    private void TakeCommonest(double[] codes, int categories, int[] cellOf)
    {
        int[] best = new int[values.Length],
            counts = new int[values.Length];
        for (int category = 0; category < categories; category++)
        {
            Array.Clear(counts);
            for (int site = 0; site < codes.Length; site++)
            {
                int cell = cellOf[site];
                if (codes[site] == category && ++counts[cell] > best[cell])
                {
                    (best[cell], values[cell]) = (counts[cell], category);
                }
            }
        }
    }
}
