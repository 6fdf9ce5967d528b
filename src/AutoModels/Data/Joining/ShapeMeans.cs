using AutoModels.Data.Columns;
using AutoModels.Data.Grids;
using AutoModels.Data.Reading.Cells;
using AutoModels.Data.Search;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Joining;

/// <summary>Sums up, for each polygon, the points or cells that lie in it.</summary>
internal static class ShapeMeans
{
    private const string CountName = "points";

    /// <summary>Whether a join by shape takes means, because the first table's sites hold the other's.</summary>
    public static bool Suit(SpatialData table, SpatialData other, Work work)
    {
        static double MeanArea(SpatialData polygons) =>
            Region.ShapesOf(polygons).OfType<Shape>().Average(shape => shape.Area);
        return table.HasShapes && (!other.HasShapes || MeanArea(table) > MeanArea(other.InSystemOf(table, work)));
    }

    /// <summary>
    /// A row of means for each polygon, and each one's partner in those, which is −1 if it holds nothing.
    /// </summary>
    public static (SpatialData Means, int[] Partners) Of(
        SpatialData polygons,
        SpatialData sites,
        List<string> warnings,
        Work work
    )
    {
        (double[] x, double[] y) = Locations.Coordinates(sites);
        var region = Region.Of(polygons.InSystemOf(sites, work), work);
        Column[] given =
        [
            .. sites.Columns.ExceptBy([.. sites.Roles.Names(), ColumnTyping.RowName], column => column.Name),
        ];
        Column[] numeric = Array.FindAll(given, column => column.Kind != ColumnKind.Text);
        double[][] sums = Array.ConvertAll(numeric, _ => new double[polygons.SiteCount]);
        double[][] counts = Array.ConvertAll(numeric, _ => new double[polygons.SiteCount]);
        double[] held = new double[polygons.SiteCount];
        List<int> holders = [];
        int outside = 0;
        for (int site = 0; site < x.Length; site++)
        {
            work.CheckCancelled();
            region.RowsHolding(x[site], y[site], holders);
            outside += holders.Count == 0 ? 1 : 0;
            foreach (int polygon in holders)
            {
                held[polygon]++;
                for (int column = 0; column < numeric.Length; column++)
                {
                    if (numeric[column].Numbers[site] is var value && !double.IsNaN(value))
                    {
                        sums[column][polygon] += value;
                        counts[column][polygon]++;
                    }
                }
            }
        }

        List<Column> means =
        [
            .. numeric.Select(
                (column, i) => Column.OfNumbers(column.Name, [.. sums[i].Zip(counts[i], (sum, count) => sum / count)])
            ),
        ];
        if (given.Except(numeric).Select(column => column.Name).ToArray() is [_, ..] texts)
        {
            warnings.Add($"Text has no mean, so {Phrase.Quoted(texts)} of {sites.Name} did not join the polygons.");
        }

        if (outside == x.Length)
        {
            throw Errors.BadData(
                "NothingMatched",
                $"No site of {sites.Name}, which lies from {sites.Bounds()}, is in a polygon of {polygons.Name}, which "
                    + $"lies from {polygons.Bounds()}. Check their coordinate systems."
            );
        }

        // A raster is expected to reach past the polygons, and its cells are not worth counting.
        if (!GridCells.AreRaster(sites))
        {
            means.Add(Column.OfNumbers(Column.FreeName(CountName, [.. sites.ColumnNames]), held));
            warnings.AddRange(
                outside == 0
                    ? []
                    : [$"{Phrase.Count(outside, "site")} of {sites.Name} lay in no polygon of {polygons.Name}."]
            );
        }

        return (new(sites.Source, means, new()), [.. held.Select((count, polygon) => count > 0 ? polygon : -1)]);
    }
}
