using AutoModels.Data.Reading.Gis.Shapefiles;
using AutoModels.Data.Reading.Gis.Tiff;

namespace AutoModels.Data.Reading.Gis;

/// <summary>Knows the GIS formats by their first bytes, and hands each to its reader.</summary>
internal static class GisFile
{
    private const int HeadBytes = 4096;

    public static bool IsOne(string path) => FormatOf(path) is not null;

    /// <summary>The table in a GIS file, or null if the file is of another kind.</summary>
    public static SpatialData? Read(string path, ReadOptions options, Work work)
    {
        Format? format = FormatOf(path);
        if (options.Layer is not null && format is not { HasLayers: true })
        {
            throw Errors.Conflict(
                $"-Layer is for GeoPackages and zipped shapefiles, and {Path.GetFileName(path)} is neither. "
                    + "Leave it out."
            );
        }

        return format is null ? null : Read(format, path, options, work);
    }

    /// <summary>The layer that the user chose, or the only one.</summary>
    public static string ChooseLayer(IReadOnlyList<string> layers, string? chosen, string file) =>
        chosen is not null
            ? layers.FirstOrDefault(layer => layer.Equals(chosen, StringComparison.OrdinalIgnoreCase))
                ?? throw Errors.NotFound(
                    "UnknownLayer",
                    $"There is no layer '{chosen}' in {file}, which has {Phrase.Quoted(layers, 30)}. "
                        + "Give -Layer one of them."
                )
        : layers is [var only] ? only
        : throw Errors.BadArgument(
            "SeveralLayers",
            $"{file} has the layers {Phrase.Quoted(layers, 30)}. Choose one with Import-SpatialData -Layer."
        );

    /// <summary>The whole of a file that has to be in memory.</summary>
    public static byte[] Bytes(string path)
    {
        using FileStream stream = SourceFile.Open(path);
        CheckLength(stream.Length, Path.GetFileName(path));
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    public static void CheckLength(long bytes, string name)
    {
        if (bytes > Limits.FileBytes)
        {
            throw Errors.OverLimit(
                "FileTooLarge",
                $"{name} is over the limit of {Phrase.Count(Limits.FileBytes, "byte")}. "
                    + "Save a part of it as a GeoPackage."
            );
        }
    }

    private static Format? FormatOf(string path)
    {
        byte[] buffer = new byte[HeadBytes];
        ReadOnlySpan<byte> head;
        using (FileStream stream = SourceFile.Open(path))
        {
            head = buffer.AsSpan(0, stream.ReadAtLeast(buffer, HeadBytes, throwOnEndOfStream: false));
        }

        return head switch
        {
            [0x49, 0x49, 0x2A or 0x2B, 0, ..] or [0x4D, 0x4D, 0, 0x2A or 0x2B, ..] => new(
                "GeoTIFF",
                GeoTiff.Read,
                IsRaster: true
            ),
            [0, 0, 0x27, 0x0A, ..] => new("shapefile", ShapefileParts.Read),
            [0x50, 0x4B, 3, 4, ..] when ShapefileParts.AreInZip(path) => new(
                "zipped shapefile",
                ShapefileParts.ReadZip,
                HasLayers: true
            ),
            _ when head.StartsWith("SQLite format"u8) => new("GeoPackage", GeoPackageReader.Read, HasLayers: true),
            _ when GeoJsonReader.IsOne(head) => new("GeoJSON file", GeoJsonReader.Read),
            _ => null,
        };
    }

    private static SpatialData Read(Format format, string path, ReadOptions options, Work work)
    {
        string name = Path.GetFileName(path);
        string? misfit =
            options.Delimiter is not null ? "-Delimiter"
            : options.Header is not null ? "-Header"
            : options.Sheet is not null ? "-Sheet"
            : options.Layout == DataLayout.Matrix ? "-Layout"
            : (options.X ?? options.Y) is not null ? "-X or -Y"
            : format.IsRaster && options.Id is not null ? "-Id"
            : !format.IsRaster && options.KeepEmptyCells ? "-KeepEmptyCells"
            : null;
        if (misfit is not null)
        {
            throw Errors.Conflict($"{name} is a {format.Name}, which has no use for {misfit}. Leave it out.");
        }

        work.Note($"{name} is a {format.Name}.");
        try
        {
            // A raster is cut as it is read.
            return StatedPlace.Apply(
                format.Read(path, options, work),
                format.IsRaster ? options with { Within = null } : options,
                work
            );
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Errors.BadData(
                "DamagedFile",
                $"The {format.Name} {name} is damaged or cut short. {error.Message.TrimEnd('.')}. "
                    + "Download it or export it again."
            );
        }
    }

    // The libraries meet bad bytes with any kind of exception, so the kinds that are not damage are listed instead.
    private static bool IsDamage(Exception error) =>
        error
            is EndOfStreamException
                or not (
                    AutoModelsException
                    or OperationCanceledException
                    or OutOfMemoryException
                    or IOException
                    or UnauthorizedAccessException
                    or TypeInitializationException
                    or TypeLoadException
                );

    private sealed record Format(
        string Name,
        Func<string, ReadOptions, Work, SpatialData> Read,
        bool IsRaster = false,
        bool HasLayers = false
    );
}
