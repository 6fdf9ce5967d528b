using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using AutoModels.Data.Projections;
using AutoModels.Data.Projections.Systems;
using AutoModels.Data.Shapes;
using static AutoModels.Data.Reading.Gis.GeoJsonMembers;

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
            AddDocument(ref reader);
        }

        CoordinateSystem? crs = SystemOf(options);
        return new FeatureSites(attributes.ToTable(options, work), figures, work).ToTable(crs, options, warnings);
    }

    private void AddDocument(ref Utf8JsonReader reader)
    {
        switch (TypeOf(reader))
        {
            case null or "Topology":
                throw Errors.Unsupported(
                    "UnsupportedFormat",
                    $"{Path.GetFileName(path)} is JSON, but not GeoJSON. Convert a map with ogr2ogr -f GPKG, "
                        + "pipe plain records through ConvertFrom-Json, or open a saved fit with Import-SpatialFit."
                );
            case "FeatureCollection":
                AddCollection(ref reader);
                break;
            default:
                JsonElement feature = JsonElement.ParseValue(ref reader);
                statedCrs = feature.TryGetProperty("crs", out JsonElement crs) ? crs : statedCrs;
                AddFeature(feature);
                break;
        }
    }

    // Features are parsed one at a time, so that a large file can be stopped and is not held twice.
    private void AddCollection(ref Utf8JsonReader reader)
    {
        bool hasFeatures = false;
        while (NextMember(ref reader) is { } name)
        {
            if (name == "features" && reader.TokenType == JsonTokenType.StartArray)
            {
                hasFeatures = true;
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                {
                    AddFeature(JsonElement.ParseValue(ref reader));
                }
            }
            else if (name == "crs")
            {
                statedCrs = JsonElement.ParseValue(ref reader);
            }
            else
            {
                reader.Skip();
            }
        }

        if (!hasFeatures)
        {
            throw new InvalidDataException("A FeatureCollection has no list of features");
        }
    }

    private void AddFeature(JsonElement feature)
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
        figures.Add(GeoJsonGeometry.Add(isFeature ? Member(feature, "geometry") : feature, new()));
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
