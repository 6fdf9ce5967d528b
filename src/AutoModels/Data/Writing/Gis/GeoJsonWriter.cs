using System.Text.Encodings.Web;
using System.Text.Json;
using AutoModels.Data.Columns;
using AutoModels.Data.Projections;
using AutoModels.Data.Shapes;

namespace AutoModels.Data.Writing.Gis;

/// <summary>Writes a table as a collection of features.</summary>
internal sealed class GeoJsonWriter(Utf8JsonWriter json)
{
    private const int FlushBytes = 1 << 16;

    public static void Write(SpatialData table, string path, List<string> doubts, Work work)
    {
        // GeoJSON can name a system only by its code, and without one it means WGS 84.
        if (table.WorkingCrs is { Code: null } uncoded)
        {
            doubts.Add(
                $"GeoJSON cannot name the system {uncoded.Title}, "
                    + "so the sites were written in the degrees of WGS 84. A .gpkg keeps it."
            );
            table = Reprojection.To(table, CoordinateSystem.Wgs84, work);
        }

        Reprojection.Coordinates(table);
        doubts.AddRange(MapDoubts.Of(table, path));
        WholeFile.Write(
            path,
            stream =>
            {
                using var json = new Utf8JsonWriter(
                    stream,
                    new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
                );
                new GeoJsonWriter(json).Collection(table, work);
            },
            work
        );
    }

    private void Collection(SpatialData table, Work work)
    {
        (double[] x, double[] y) = Reprojection.Coordinates(table);
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        Crs(table.WorkingCrs);
        json.WriteStartArray("features");
        for (int row = 0; row < table.SiteCount; row++)
        {
            json.WriteStartObject();
            json.WriteString("type", "Feature");
            Properties(table, row);
            Geometry(table.Metadata.Shapes?[row], x[row], y[row]);
            json.WriteEndObject();
            if (json.BytesPending > FlushBytes)
            {
                json.Flush();
                work.Report("Writing features", row, table.SiteCount);
            }
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private void Crs(CoordinateSystem? crs)
    {
        if (crs is null)
        {
            json.WriteNull("crs");
        }
        else if (crs.Code != CoordinateSystem.Wgs84.Code)
        {
            json.WriteStartObject("crs");
            json.WriteString("type", "name");
            json.WriteStartObject("properties");
            json.WriteString("name", $"urn:ogc:def:crs:{crs.Code!.Replace(":", "::", StringComparison.Ordinal)}");
            json.WriteEndObject();
            json.WriteEndObject();
        }
    }

    private void Properties(SpatialData table, int row)
    {
        json.WriteStartObject("properties");
        foreach (Column column in table.Columns)
        {
            switch (column.Cell(row))
            {
                case double number when double.IsFinite(number):
                    json.WriteNumber(column.Name, number);
                    break;
                case bool flag:
                    json.WriteBoolean(column.Name, flag);
                    break;
                default:
                    // JSON has no infinity, so that is written as a word.
                    json.WriteString(column.Name, column.Label(row));
                    break;
            }
        }

        json.WriteEndObject();
    }

    private void Geometry(Shape? shape, double x, double y)
    {
        if (shape is null && !double.IsFinite(x + y))
        {
            json.WriteNull("geometry");
            return;
        }

        json.WriteStartObject("geometry");
        json.WriteString("type", shape is null ? "Point" : "MultiPolygon");
        json.WritePropertyName("coordinates");
        if (shape is null)
        {
            Position((x, y));
        }
        else
        {
            List(shape.Polygons(), rings => List(rings, ring => List(shape.X[ring].Zip(shape.Y[ring]), Position)));
        }

        json.WriteEndObject();
    }

    private void Position((double X, double Y) point) => List<double>([point.X, point.Y], json.WriteNumberValue);

    private void List<T>(IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray();
        foreach (T item in items)
        {
            write(item);
        }

        json.WriteEndArray();
    }
}
