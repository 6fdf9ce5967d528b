using System.Text.Json;

namespace AutoModels.Data.Reading.Gis;

/// <summary>Finds the members of a JSON object, whether it has been parsed or is still being read.</summary>
internal static class GeoJsonMembers
{
    public static JsonElement? Member(JsonElement? parent, string name) =>
        parent is { ValueKind: JsonValueKind.Object } holder
        && holder.TryGetProperty(name, out JsonElement member)
        && member.ValueKind != JsonValueKind.Null
            ? member
            : null;

    public static JsonElement.ArrayEnumerator Items(JsonElement parent, string name) =>
        Member(parent, name) is { ValueKind: JsonValueKind.Array } items
            ? items.EnumerateArray()
            : throw new InvalidDataException($"A {Member(parent, "type")} has no list of {name}");

    /// <summary>Moves from an object's start, or the end of one member's value, to the next member's value.</summary>
    public static string? NextMember(ref Utf8JsonReader reader)
    {
        reader.Read();
        if (reader.TokenType != JsonTokenType.PropertyName)
        {
            return null;
        }

        string name = reader.GetString()!;
        reader.Read();
        return name;
    }

    // The reader is a copy, so the caller's stays at the start of the object.
    public static string? TypeOf(Utf8JsonReader reader)
    {
        bool isObject = reader.TokenType == JsonTokenType.StartObject;
        while (isObject && NextMember(ref reader) is { } name)
        {
            if (name == "type" && reader.TokenType != JsonTokenType.Null)
            {
                return JsonElement.ParseValue(ref reader).ToString();
            }

            reader.Skip();
        }

        return null;
    }
}
