using System.Text.RegularExpressions;
using AutoModels.Data.Columns;
using AutoModels.Data.Projections;
using AutoModels.Data.Shapes;

namespace AutoModels.Data.Reading.Gis;

/// <summary>Geometry that a table of text holds as WKT, as QGIS and databases export it.</summary>
internal static partial class WktColumn
{
    /// <summary>The table that a reader gives, with the sites or shapes of its column of WKT, if it has one.</summary>
    public static SpatialData Read(Func<ReadOptions, SpatialData> read, ReadOptions options, Work work)
    {
        try
        {
            return Apply(read(options), options, work);
        }
        catch (AutoModelsException error) when (error.Id == "NoCoordinates")
        {
            // The degrees that the user promised may be in the WKT.
            if (Apply(read(options with { Geographic = null }), options, work) is { XColumn: not null } table)
            {
                return table;
            }

            throw;
        }
    }

    private static SpatialData Apply(SpatialData table, ReadOptions options, Work work)
    {
        foreach (Column column in table.Columns)
        {
            // Few cells have a bracket, so most tables never start the pattern.
            if (
                Array.Find(column.Texts, text => text is not null) is { } first
                && (first.Contains('(', StringComparison.Ordinal) || first.EndsWith("EMPTY", StringComparison.Ordinal))
                && Start().Match(first) is { Success: true } start
            )
            {
                return table.XColumn is null
                    ? Sites(table, column, start.Groups[1].Value, options, work)
                    : WithShapes(table, column, work);
            }
        }

        return table;
    }

    private static SpatialData Sites(SpatialData table, Column column, string code, ReadOptions options, Work work)
    {
        RawGeometry?[] figures = Figures(column, work);
        if (Array.IndexOf(figures, null) is >= 0 and int row)
        {
            throw Errors.BadData(
                "InvalidGeometry",
                $"Column '{column.Name}' holds WKT, but that on {table.Where(row)} cannot be read. Correct it. "
                    + "A spreadsheet cuts long cells short, so export the file straight from the GIS."
            );
        }

        work.Note($"The sites are the WKT in column '{column.Name}'.");
        SpatialData fields = table.With(columns: [.. table.Columns.Where(other => !ReferenceEquals(other, column))]);
        CoordinateSystem? crs = code is "" or "0"
            ? null
            : CoordinateSystem.OfCode($"EPSG:{code}", options.Geographic == true);
        return new FeatureSites(fields, figures!, work).ToTable(crs, options, []);
    }

    // A table with coordinates of its own keeps them, and gains the shapes only if every row's lies at its site.
    private static SpatialData WithShapes(SpatialData table, Column column, Work work)
    {
        if (
            Array.Exists(column.Texts, text => text?.Contains("POLYGON", StringComparison.OrdinalIgnoreCase) != true)
            || table.Column(table.XColumn!).Numbers is not [_, ..] x
            || table.Column(table.YColumn!).Numbers is not [_, ..] y
            || Figures(column, work) is var figures && !Array.TrueForAll(figures, figure => figure?.Polygons.Count > 0)
        )
        {
            return table;
        }

        SpatialData shaped = new FeatureSites(table, figures!, work).ToTable(null, new(), []);
        Shape?[]? shapes = shaped.Metadata.Shapes;
        return shapes?.Index().All(shape => shape.Item?.Bounds.Contains(x[shape.Index], y[shape.Index]) == true) == true
            ? table.With(table.Metadata with { Shapes = shapes }, warnings: shaped.Warnings)
            : table;
    }

    private static RawGeometry?[] Figures(Column column, Work work)
    {
        var figures = new RawGeometry?[column.Length];
        work.For("Reading WKT", figures.Length, row =>
            figures[row] = column.Texts[row] is { } text
                ? Geometries.FromWkt(text[(text.IndexOf(';', StringComparison.Ordinal) + 1)..])
                : new()
        );
        return figures;
    }

    [GeneratedRegex(
        @"^(?:SRID=([0-9]{1,6});)?(?:(?:MULTI)?(?:POINT|POLYGON|LINESTRING)|GEOMETRYCOLLECTION) ?Z?M? *"
            + @"(?:EMPTY$|\(+ *(?:[-+.0-9]+[eE]?[-+0-9]* +[-+.0-9]|POINT|POLYGON|LINE|MULTI))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Start();
}
