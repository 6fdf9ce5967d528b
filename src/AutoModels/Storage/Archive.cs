using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using AutoModels.Data;
using AutoModels.Data.Reading;
using AutoModels.Fitting;
using AutoModels.Storage.Format1;

namespace AutoModels.Storage;

/// <summary>
/// The stored format: versioned JSON that holds fits, and also carries the module's other objects between processes.
/// </summary>
internal static class Archive
{
    public const int FormatVersion = 2;
    private const string Format = "AutoModels";

    public static void Write(Stream stream, IReadOnlyList<object> items, Work work)
    {
        List<SpatialData> tables = [];
        JsonSerializerOptions options = StoredJson.Options(tables, work);
        var layout = new JsonWriterOptions
        {
            Indented = true,
            NewLine = options.NewLine,
            Encoder = options.Encoder,
        };
        using var content = new MemoryStream();
        using (var writer = new Utf8JsonWriter(content, layout))
        {
            writer.WriteStartObject();
            writer.WriteStartArray("items");
            foreach ((int index, object item) in items.Index())
            {
                work.Report("Saving", index, items.Count);
                WriteItem(writer, item, options);
            }

            writer.WriteEndArray();
            writer.WritePropertyName("tables");
            JsonSerializer.Serialize(writer, tables.ConvertAll(StoredTable.Of), options);
            writer.WriteEndObject();
        }

        ReadOnlySpan<byte> json = content.GetBuffer().AsSpan(0, (int)content.Length);
        stream.Write(
            Encoding.UTF8.GetBytes(
                $$"""
                {
                "format": "{{Format}}",
                "formatVersion": {{FormatVersion}},
                "moduleVersion": "{{Product.Version}}",
                "checksum": "{{JsonChecksum.Of(json, work)}}",
                "content":
                """
            )
        );
        stream.Write(json);
        stream.Write("\n}\n"u8);
    }

    /// <param name="source">What to call the archive in errors.</param>
    public static IReadOnlyList<object> Read(Stream stream, string source, Work work)
    {
        try
        {
            using var document = JsonDocument.Parse(stream);
            JsonElement content = CheckedContent(document.RootElement, source, work);
            if (document.RootElement.GetProperty("formatVersion").GetInt64() == 1)
            {
                return Version1.Read(content, work);
            }

            List<SpatialData> tables = [];
            JsonSerializerOptions options = StoredJson.Options(tables, work);
            tables.AddRange(
                content.GetProperty("tables").Deserialize<StoredTable[]>(options)!.Select(table => table.Rebuild())
            );
            return [.. content.GetProperty("items").EnumerateArray().Select(item => ReadItem(item, options))];
        }
        catch (Exception error)
            when (error
                    is not (AutoModelsException or OperationCanceledException or IOException or OutOfMemoryException)
            )
        {
            string reason =
                error is JsonException { LineNumber: long line, Path: null }
                    ? $"it is not valid JSON at line {line + 1}"
                : error is InvalidDataException or JsonException ? error.Message.TrimEnd('.')
                : "a field is missing or holds the wrong kind of value";
            throw Errors.BadData(
                "DamagedFitFile",
                $"{source} is damaged, or is not a saved fit: {reason}. "
                    + "Restore it from a copy, or fit again and save with Export-SpatialFit."
            );
        }
    }

    public static IReadOnlyList<SpatialFit> ReadFits(string path, Work work)
    {
        using FileStream file = File.OpenRead(path);

        // Windows PowerShell saves text again as UTF-16.
        byte[] head = new byte[file.CanSeek ? 8 : 0];
        Encoding? wide =
            head.Length == 0
                ? null
                : EncodingSigns.Wide(head.AsSpan(0, RandomAccess.Read(file.SafeFileHandle, head, 0)));
        using Stream stream = wide is null ? file : Encoding.CreateTranscodingStream(file, wide, Encoding.UTF8);
        IReadOnlyList<object> items = Read(stream, $"'{path}'", work);
        return items.Count > 0 && items.All(item => item is SpatialFit)
            ? [.. items.Cast<SpatialFit>()]
            : throw NotAFit($"'{path}'");
    }

    /// <summary>A document's format version, or an error if it is past the newest that can be read.</summary>
    public static long RequireKnownVersion(JsonElement root, int newest, string source)
    {
        long version = root.GetProperty("formatVersion").GetInt64();
        return version <= newest
            ? version
            : throw Errors.Unsupported(
                "NewerFormatVersion",
                $"{source} has format version {version}, which is newer than the version {newest} that "
                    + "this module reads. Update AutoModels."
            );
    }

    private static AutoModelsException NotAFit(string source) =>
        Errors.BadData("NotAFitFile", $"{source} is not a saved fit. Give a file that Export-SpatialFit wrote.");

    private static JsonElement CheckedContent(JsonElement root, string source, Work work)
    {
        if (
            root.ValueKind != JsonValueKind.Object
            || !root.TryGetProperty("format", out JsonElement format)
            || format.ToString() != Format
        )
        {
            throw NotAFit(source);
        }

        long version = RequireKnownVersion(root, FormatVersion, source);
        JsonElement content = root.GetProperty("content");
        return
            version >= 1
            && root.GetProperty("checksum").ValueEquals(JsonChecksum.Of(JsonMarshal.GetRawUtf8Value(content), work))
            ? content
            : throw new InvalidDataException("its content does not match its checksum");
    }

    private static void WriteItem(Utf8JsonWriter writer, object item, JsonSerializerOptions options)
    {
        StoredKind kind = StoredKind.All.First(kind => kind.Type.IsInstanceOfType(item));
        writer.WriteStartObject();
        writer.WriteString("kind", kind.Name);
        if (item is SpatialFit fit)
        {
            writer.WritePropertyName("result");
            JsonSerializer.Serialize(writer, fit.Result, options);
        }

        writer.WritePropertyName("state");
        JsonSerializer.Serialize(writer, kind.StateOf(item), kind.StateType, options);
        writer.WriteEndObject();
    }

    private static object ReadItem(JsonElement item, JsonSerializerOptions options)
    {
        string? name = item.GetProperty("kind").GetString();
        StoredKind kind = StoredKind.All.FirstOrDefault(kind => kind.Name == name) ?? throw StoredKind.Unknown(name);
        FitResult? result = item.TryGetProperty("result", out JsonElement stored)
            ? stored.Deserialize<FitResult>(options)
            : null;
        return kind.Rebuild(result, item.GetProperty("state").Deserialize(kind.StateType, options)!);
    }
}
