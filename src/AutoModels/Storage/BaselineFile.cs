using System.Text.Json;
using System.Text.Json.Serialization;
using AutoModels.Data.Writing;
using AutoModels.Fitting.Baselines;

namespace AutoModels.Storage;

/// <summary>
/// The small JSON file that a regression test keeps under version control. It has no checksum, date or module version,
/// so it changes only where a result does.
/// </summary>
internal static class BaselineFile
{
    private const string Format = "AutoModels baseline";
    private const int FormatVersion = 1;
    private const int HeadLength = 200;

    /// <summary>Reads such a file, or one of whole saved fits.</summary>
    public static Baseline Read(string path, Work work)
    {
        string name = $"'{Path.GetFileName(path)}'";
        if (!IsBaseline(path))
        {
            return new(name, [.. Archive.ReadFits(path, work).Select(FitRecord.Of)]);
        }

        try
        {
            using var document = JsonDocument.Parse(File.ReadAllText(path));
            Archive.RequireKnownVersion(document.RootElement, FormatVersion, name);
            return new(name, document.Deserialize<Content>(Options(work))!.Fits);
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            string where = error is JsonException { LineNumber: long line, Path: null } ? $" at line {line + 1}" : "";
            throw Errors.BadData(
                "DamagedBaseline",
                $"The baseline '{path}' is damaged{where}. Restore it, "
                    + "or write it again with Assert-SpatialFit -UpdateBaseline."
            );
        }
    }

    public static void Write(string path, FitRecord[] fits, Work work)
    {
        if (new FileInfo(path) is { Exists: true, Length: > 0 } && !IsBaseline(path))
        {
            throw Errors.BadArgument(
                "FileExists",
                $"'{path}' was not written by Assert-SpatialFit, and replacing it would lose what it holds. "
                    + "Choose another name, or delete it first."
            );
        }

        void Save(Stream stream)
        {
            JsonSerializer.Serialize(stream, new Content(Format, FormatVersion, fits), Options(work));
            stream.Write("\n"u8);
        }

        WholeFile.Write(path, Save, work);
    }

    private static bool IsBaseline(string path)
    {
        using var reader = new StreamReader(path);
        char[] head = new char[HeadLength];
        return head.AsSpan(0, reader.ReadBlock(head)).Contains($"\"{Format}\"", StringComparison.Ordinal);
    }

    private static JsonSerializerOptions Options(Work work)
    {
        JsonSerializerOptions options = StoredJson.PlainOptions(work);
        options.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
        return options;
    }

    private sealed record Content(string Format, int FormatVersion, FitRecord[] Fits);
}
