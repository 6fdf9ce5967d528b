using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using AutoModels.Data.Projections;
using AutoModels.Data.Projections.Systems;
using AutoModels.Data.Shapes;

namespace AutoModels.Data.Reading.Gis;

/// <summary>Reads GeoJSON: a collection, one feature or geometry, or a feature on each line.</summary>
internal sealed class GeoJsonReader(string path, Work work)
{
    private readonly Attributes attributes = new(path);
    private readonly List<RawGeometry> figures = [];
    private readonly List<string> warnings = [];
    private JsonElement? statedCrs;

    /// <summary>Whether a file starts as a JSON object does.</summary>
    public static bool IsOne(ReadOnlySpan<byte> head) =>
        WithoutPreamble(head).TrimStart(" \t\r\n"u8) is [(byte)'{', .. var rest]
        && rest.TrimStart(" \t\r\n"u8) is [(byte)'"', ..];

    public static SpatialData Read(string path, ReadOptions options, Work work) =>
        new GeoJsonReader(path, work).ToTable(options);

    private static ReadOnlySpan<byte> WithoutPreamble(ReadOnlySpan<byte> text) =>
        text.StartsWith(Encoding.UTF8.Preamble) ? text[Encoding.UTF8.Preamble.Length..] : text;

    private static JsonElement? Member(JsonElement? parent, string name) =>
        parent is { ValueKind: JsonValueKind.Object } holder
        && holder.TryGetProperty(name, out JsonElement member)
        && member.ValueKind != JsonValueKind.Null
            ? member
            : null;

    private static JsonElement.ArrayEnumerator Items(JsonElement parent, string name) =>
        Member(parent, name) is { ValueKind: JsonValueKind.Array } items
            ? items.EnumerateArray()
            : throw new InvalidDataException($"A {Member(parent, "type")} has no list of {name}");

    private static object? Cell(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Null => null,
            JsonValueKind.True or JsonValueKind.False => value.GetBoolean(),

            // A long id would lose digits as a number.
            JsonValueKind.Number when value.TryGetInt64(out long whole) => whole,
            JsonValueKind.Number => value.GetDouble(),
            _ => value.ToString(),
        };

    private static (double X, double Y) Position(JsonElement position) =>
        position is { ValueKind: JsonValueKind.Array } && position.GetArrayLength() >= 2
            ? (position[0].GetDouble(), position[1].GetDouble())
            : throw new InvalidDataException("A position is not a pair of numbers");

    private static RawGeometry Add(JsonElement? given, RawGeometry figure)
    {
        void AddPolygon(JsonElement rings)
        {
            if (rings.GetArrayLength() > 0)
            {
                figure.Polygons.Add([
                    .. rings.EnumerateArray().Select(ring => ring.EnumerateArray().Select(Position).ToArray()),
                ]);
            }
        }

        if (given is not { } geometry)
        {
            return figure;
        }

        switch (Member(geometry, "type")?.ToString())
        {
            case "Point":
                figure.Points.AddRange(
                    Items(geometry, "coordinates").Any() ? [Position(geometry.GetProperty("coordinates"))] : []
                );
                break;
            case "MultiPoint":
                figure.Points.AddRange(Items(geometry, "coordinates").Select(Position));
                break;
            case "Polygon":
                AddPolygon(geometry.GetProperty("coordinates"));
                break;
            case "MultiPolygon":
                Items(geometry, "coordinates").ToList().ForEach(AddPolygon);
                break;
            case "LineString" or "MultiLineString":
                figure.HasLines = true;
                break;
            case "GeometryCollection":
                Items(geometry, "geometries").ToList().ForEach(part => Add(part, figure));
                break;
            case var other:
                throw new InvalidDataException($"'{other}' is no kind of geometry");
        }

        return figure;
    }

    private SpatialData ToTable(ReadOptions options)
    {
        byte[] bytes = GisFile.Bytes(path);
        if (options.Encoding is { } encoding)
        {
            bytes = Encoding.Convert(encoding, Encoding.UTF8, bytes);
        }
        else if (!Utf8.IsValid(bytes))
        {
            throw Errors.BadData(
                "WrongEncoding",
                $"{Path.GetFileName(path)} is not UTF-8, as GeoJSON must be. Name its code page with -Encoding."
            );
        }

        var reader = new Utf8JsonReader(
            WithoutPreamble(bytes),
            new JsonReaderOptions { AllowMultipleValues = true, AllowTrailingCommas = true }
        );
        while (reader.Read())
        {
            AddDocument(JsonElement.ParseValue(ref reader));
        }

        CoordinateSystem? crs = SystemOf(options);
        return new FeatureSites(attributes.ToTable(options, work), figures, work).ToTable(crs, options, warnings);
    }

    private void AddDocument(JsonElement root)
    {
        string? type = Member(root, "type")?.ToString();
        if (type is null or "Topology")
        {
            throw Errors.Unsupported(
                "UnsupportedFormat",
                $"{Path.GetFileName(path)} is JSON, but not GeoJSON. Convert a map with ogr2ogr -f GPKG, "
                    + "pipe plain records through ConvertFrom-Json, or open a saved fit with Import-SpatialFit."
            );
        }

        statedCrs = root.TryGetProperty("crs", out JsonElement crs) ? crs : statedCrs;
        foreach (
            JsonElement feature in type == "FeatureCollection" ? Items(root, "features") : Enumerable.Repeat(root, 1)
        )
        {
            work.CheckCancelled();
            if (Member(feature, "properties") is { ValueKind: JsonValueKind.Object } properties)
            {
                foreach (JsonProperty property in properties.EnumerateObject())
                {
                    attributes.Set(property.Name, Cell(property.Value));
                }
            }

            if (Member(feature, "id") is { } id)
            {
                attributes.Set("id", Cell(id));
            }

            attributes.EndRow();
            bool isFeature = Member(feature, "type")?.ToString() == "Feature";
            figures.Add(Add(isFeature ? Member(feature, "geometry") : feature, new()));
        }
    }

    // The standard has only WGS 84. Older files name a system, and some hold plane coordinates without saying so.
    private CoordinateSystem? SystemOf(ReadOptions options)
    {
        bool couldBeDegrees = figures
            .SelectMany(figure => figure.Points.Concat(figure.Polygons.SelectMany(rings => rings[0])))
            .All(point => Math.Abs(point.X) <= 360 && Math.Abs(point.Y) <= 90.001);
        if (Member(Member(statedCrs, "properties"), "name")?.ToString() is { } name)
        {
            return Catalogue.CodeIn(name) is { } code
                ? CoordinateSystem.OfCode(code, couldBeDegrees)
                : PrjFile.Read(name, Path.GetFileName(path), warnings);
        }

        if (couldBeDegrees && statedCrs is null && options is { Crs: { IsGeographic: false } plane, Geographic: null })
        {
            warnings.Add(
                $"{Path.GetFileName(path)} looks like degrees, as GeoJSON usually is, "
                    + "but -Crs says that its numbers are in "
                    + $"{plane.Title}. To convert them, use Convert-SpatialCrs instead. If -Crs is right, add -Planar."
            );
        }

        if (options.Crs is not null || options.Geographic == false || statedCrs?.ValueKind == JsonValueKind.Null)
        {
            return null;
        }

        if (!couldBeDegrees)
        {
            warnings.Add(
                $"{Path.GetFileName(path)} names no coordinate system, and its coordinates are not degrees. "
                    + "State it with -Crs."
            );
        }

        return couldBeDegrees ? CoordinateSystem.Wgs84 : null;
    }
}
