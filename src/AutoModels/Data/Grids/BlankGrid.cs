using AutoModels.Data.Columns;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Grids;

/// <summary>Makes the sites of a lattice, with nothing observed at them.</summary>
internal static class BlankGrid
{
    /// <summary>A full rectangle with columns x and y, from 0, where x varies fastest.</summary>
    public static SpatialData Rectangle(int width, int height, double spacing)
    {
        if ((long)width * height > Limits.Rows)
        {
            throw Errors.OverLimit(
                "TooManyRows",
                $"A grid of {Phrase.Whole(width)} by {Phrase.Whole(height)} is over the limit of "
                    + $"{Phrase.Count(Limits.Rows, "site")}. Lower -Width or -Height."
            );
        }

        double[] x = new double[width * height],
            y = new double[width * height];
        for (int site = 0; site < x.Length; site++)
        {
            (x[site], y[site]) = (site % width * spacing, site / width * spacing);
        }

        return SpatialData.OfPoints($"{width} x {height} grid", x, y);
    }

    /// <summary>The cells whose centres lie inside a table's polygons, in its coordinates.</summary>
    public static SpatialData Within(SpatialData polygons, double spacing, Work work)
    {
        var region = Region.Of(polygons, work);
        var frame = CellFrame.Covering(region.Bounds, spacing);
        double[] across = frame.CentresAcross();
        List<double> x = [];
        List<double> y = [];
        foreach (double northing in frame.CentresUp())
        {
            work.CheckCancelled();
            x.AddRange(region.StretchesOn(across, northing).SelectMany(stretch => across[stretch]));
            y.AddRange(Enumerable.Repeat(northing, x.Count - y.Count));
        }

        return x.Count > 0
            ? Cells($"a grid within {polygons.Name}", [.. x], [.. y], polygons)
            : throw Errors.BadArgument(
                "NothingWithin",
                $"No cell of side {Phrase.Number(spacing)} has its centre within {polygons.Name}, which lies from "
                    + $"{region.Bounds}. Lower -Spacing, which is in the same unit."
            );
    }

    /// <summary>A table of cells' centres, in the coordinates of another table.</summary>
    public static SpatialData Cells(string source, double[] x, double[] y, SpatialData like)
    {
        ColumnRoles roles = Placement.NewCoordinates([], like.IsGeographic);
        return new SpatialData(
            source,
            [Column.OfNumbers(roles.X!, x), Column.OfNumbers(roles.Y!, y)],
            roles
        ).PlacedLike(like);
    }
}
