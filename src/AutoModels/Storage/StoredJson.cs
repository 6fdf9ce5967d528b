using System.Globalization;
using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using AutoModels.Data;
using AutoModels.Data.Projections;
using AutoModels.Neighbourhoods;

namespace AutoModels.Storage;

/// <summary>
/// How plain-data records become JSON. It is strict, so that a field is never dropped or defaulted unnoticed.
/// </summary>
internal static class StoredJson
{
    /// <param name="tables">
    /// The document's tables, which everything else refers to by position. Writing adds to it.
    /// </param>
    public static JsonSerializerOptions Options(List<SpatialData> tables, Work work)
    {
        JsonSerializerOptions options = PlainOptions(work);
        options.Converters.Add(
            new Surrogate<SpatialData, int>(table => PositionOf(table, tables), position => tables[position])
        );
        options.Converters.Add(
            new Surrogate<NeighbourhoodWeight, StoredWeights>(StoredWeights.Of, stored => stored.Rebuild())
        );
        return options;
    }

    /// <summary>For records that hold no live table or weights.</summary>
    public static JsonSerializerOptions PlainOptions(Work work) =>
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            WriteIndented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { KeepOnlyStoredProperties } },
            Converters =
            {
                new JsonStringEnumConverter(allowIntegerValues: false),
                new ExactDouble(),
                new Surrogate<CoordinateSystem, string>(system => system.Definition, CoordinateSystem.Parse),
                new OneLineArray<double>(work),
                new OneLineArray<float>(work),
                new OneLineArray<int>(work),
                new OneLineArray<byte>(work),
            },
        };

    private static int PositionOf(SpatialData table, List<SpatialData> tables)
    {
        if (!tables.Contains(table))
        {
            tables.Add(table);
        }

        return tables.IndexOf(table);
    }

    // A property with no setter is computed from the others. One with an internal setter is stored.
    private static void KeepOnlyStoredProperties(JsonTypeInfo type)
    {
        foreach (JsonPropertyInfo property in type.Properties.Where(property => property.Set is null).ToArray())
        {
            if (property.AttributeProvider is PropertyInfo { SetMethod: not null } hidden)
            {
                property.Set = hidden.SetValue;
            }
            else
            {
                type.Properties.Remove(property);
            }
        }
    }

    private sealed class Surrogate<TObject, TStored>(Func<TObject, TStored> store, Func<TStored, TObject> rebuild)
        : JsonConverter<TObject>
    {
        public override TObject Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            rebuild(JsonSerializer.Deserialize<TStored>(ref reader, options)!);

        public override void Write(Utf8JsonWriter writer, TObject value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, store(value), options);
    }

    private sealed class ExactDouble : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.String
                ? double.Parse(reader.GetString()!, CultureInfo.InvariantCulture)
                : reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (!double.IsFinite(value))
            {
                writer.WriteStringValue(value.ToString(CultureInfo.InvariantCulture));
            }
            else if (double.IsPow2(Math.Abs(value)))
            {
                // .NET 10's shortest form of some powers of two, such as 2^−25, reads back as the next number down.
                writer.WriteRawValue(value.ToString("G17", CultureInfo.InvariantCulture), skipInputValidation: true);
            }
            else
            {
                writer.WriteNumberValue(value);
            }
        }
    }

    // One number a line would make a large grid's file several times the size.
    private sealed class OneLineArray<T>(Work work) : JsonConverter<T[]>
    {
        private static readonly JsonSerializerOptions Compact = new()
        {
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            Converters = { new ExactDouble() },
        };

        public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            work.CheckCancelled();
            return [.. JsonSerializer.Deserialize<List<T>>(ref reader, Compact)!];
        }

        public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options)
        {
            work.CheckCancelled();
            writer.WriteRawValue(
                JsonSerializer.SerializeToUtf8Bytes<IReadOnlyList<T>>(value, Compact),
                skipInputValidation: true
            );
        }
    }
}
