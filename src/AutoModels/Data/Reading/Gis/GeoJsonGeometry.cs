using System.Text.Json;
using AutoModels.Data.Shapes;
using static AutoModels.Data.Reading.Gis.GeoJsonMembers;

namespace AutoModels.Data.Reading.Gis;

/// <summary>Turns a GeoJSON geometry into points and rings.</summary>
internal static class GeoJsonGeometry
{
    private static (double X, double Y) Position(JsonElement position) =>
        position is { ValueKind: JsonValueKind.Array } && position.GetArrayLength() >= 2
            ? (position[0].GetDouble(), position[1].GetDouble())
            : throw new InvalidDataException("A position is not a pair of numbers");

    public static RawGeometry Add(JsonElement? given, RawGeometry figure)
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
}
