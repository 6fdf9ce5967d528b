using AutoModels.Data.Columns;
using AutoModels.Data.Projections;
using AutoModels.Data.Shapes;
using AutoModels.Data.Tables;

namespace AutoModels.Data.Reading.Gis;

/// <summary>Makes sites of features. A point is a site, and a polygon is a site that keeps its shape.</summary>
/// <param name="fields">The features' other columns.</param>
internal sealed class FeatureSites(SpatialData fields, IReadOnlyList<RawGeometry> figures, Work work)
{
    private const double LargestCoordinate = 1e12;
    private readonly List<string> warnings = [.. fields.Warnings];

    /// <param name="crs">The system that the file states.</param>
    public SpatialData ToTable(CoordinateSystem? crs, ReadOptions options, IEnumerable<string> doubts)
    {
        warnings.AddRange(doubts);
        Site[] sites = Sites();
        Warn(
            sites.Where(site => site.WasMended),
            "an invalid ring, which was mended by closing it or parting it where it crosses, and is fit to use"
        );
        Warn(sites.Where(site => double.IsNaN(site.X)), "no geometry, and so no coordinates");
        Warn(
            sites.Where(site => site.Shape is null && figures[site.Row].Points.Count > 1),
            "several points, each of which is a site with a copy of the feature's values"
        );
        bool isGeographic = crs is { IsLocal: false } ? crs.IsGeographic : options.Geographic == true;
        SpatialData rows =
            sites.Length == figures.Count ? fields : fields.Take(Array.ConvertAll(sites, site => site.Row));
        SpatialData table = Located(rows, sites, isGeographic);
        Shape?[]? shapes = Array.Exists(sites, site => site.Shape is not null)
            ? Array.ConvertAll(sites, site => site.Shape)
            : null;
        return table.With(table.Metadata with { Shapes = shapes }, warnings: warnings).Placed(crs, null);
    }

    private static SpatialData Located(SpatialData rows, Site[] sites, bool isGeographic)
    {
        // Columns that repeat the geometry, as in a file of our own, serve as they are.
        foreach ((string x, string y) in ColumnRoles.UsualPairs(rows))
        {
            if (
                rows.Column(x).Numbers is [_, ..] across
                && rows.Column(y).Numbers is [_, ..] up
                && sites.Index().All(site => site.Item.IsAt(across[site.Index], up[site.Index]))
            )
            {
                return rows.WithRoles(new(x, y, rows.IdColumn, isGeographic));
            }
        }

        ColumnRoles roles = Placement.NewCoordinates(rows.ColumnNames, isGeographic) with { Id = rows.IdColumn };
        Column[] coordinates =
        [
            Column.OfNumbers(roles.X!, Array.ConvertAll(sites, site => site.X)),
            Column.OfNumbers(roles.Y!, Array.ConvertAll(sites, site => site.Y)),
        ];
        return new(rows.Metadata with { Roles = roles }, [.. rows.Columns, .. coordinates]);
    }

    private Site[] Sites()
    {
        var sites = new Site[figures.Count][];
        work.For("Checking shapes", sites.Length, row => sites[row] = SitesOf(row));
        return [.. sites.SelectMany(some => some)];
    }

    private Site[] SitesOf(int row)
    {
        RawGeometry figure = figures[row];
        if (figure.HasLines && figure.Polygons.Count == 0)
        {
            throw Errors.Unsupported(
                "UnsupportedGeometry",
                $"There is a line on {fields.Where(row)}, and a site must be a point or a polygon. In QGIS, "
                    + "convert the "
                    + "layer with Buffer, Centroids or Points along geometry."
            );
        }

        IEnumerable<(double X, double Y)> all = figure.Points.Concat(
            figure.Polygons.SelectMany(rings => rings).SelectMany(ring => ring)
        );
        if (!all.All(point => Math.Abs(point.X) + Math.Abs(point.Y) < LargestCoordinate))
        {
            throw Errors.BadData(
                "InvalidGeometry",
                $"The geometry on {fields.Where(row)} has a coordinate that is no place. Correct it."
            );
        }

        if (figure.Polygons.Count > 0)
        {
            (Shape? shape, double x, double y, bool wasMended) = Geometries.Settle(figure, work);
            return [new(row, x, y, shape, wasMended)];
        }

        return figure.Points.Count == 0
            ? [new(row, double.NaN, double.NaN)]
            : [.. figure.Points.Select(point => new Site(row, point.X, point.Y))];
    }

    private void Warn(IEnumerable<Site> sites, string what)
    {
        if (sites.Select(site => site.Row).Distinct().ToArray() is [int first, ..] rows)
        {
            warnings.Add(
                $"{Phrase.Count(rows.Length, "feature has", "features have")} {what}. "
                    + $"The first is on {fields.Where(first)}."
            );
        }
    }

    private readonly record struct Site(int Row, double X, double Y, Shape? Shape = null, bool WasMended = false)
    {
        public bool IsAt(double x, double y) =>
            Shape?.Contains(x, y)
            ?? (double.IsNaN(X) ? double.IsNaN(x + y) : double.Hypot(x - X, y - Y) <= 1e-12 * double.Hypot(X, Y));
    }
}
