using System.IO.Compression;
using System.Text;
using AutoModels.Data.Projections;
using AutoModels.Data.Shapes;
using AutoModels.Numerics;

namespace AutoModels.Data.Reading.Gis.Shapefiles;

/// <summary>Gathers the files that make up a shapefile, from a folder or from a zip file.</summary>
internal static class ShapefileParts
{
    public static SpatialData Read(string path, ReadOptions options, Work work)
    {
        byte[]? Part(string extension)
        {
            // The .shx starts as the .shp does. Any other name is the geometry itself.
            if (extension == ".shp" && !path.EndsWith(".shx", StringComparison.OrdinalIgnoreCase))
            {
                return GisFile.Bytes(path);
            }

            string[] spellings =
            [
                Path.ChangeExtension(path, extension),
                Path.ChangeExtension(path, extension.ToUpperInvariant()),
            ];
            return Array.Find(spellings, File.Exists) is { } found ? GisFile.Bytes(found) : null;
        }

        return Assemble(path, Part, options, work);
    }

    /// <summary>Whether a zip file holds a shapefile, and so is no workbook.</summary>
    public static bool AreInZip(string path)
    {
        try
        {
            using var archive = new ZipArchive(SourceFile.Open(path));
            return Layers(archive).Length > 0;
        }
        catch (InvalidDataException)
        {
            return path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase);
        }
    }

    public static SpatialData ReadZip(string path, ReadOptions options, Work work)
    {
        using var archive = new ZipArchive(SourceFile.Open(path));
        string[] stems = Layers(archive);
        string[] names = [.. stems.Select(stem => stem[(stem.LastIndexOfAny(['/', '\\']) + 1)..])];
        names = names.Distinct(StringComparer.OrdinalIgnoreCase).Count() == names.Length ? names : stems;
        string chosen = stems[Array.IndexOf(names, GisFile.ChooseLayer(names, options.Layer, Path.GetFileName(path)))];
        byte[]? Part(string extension) =>
            archive.Entries.FirstOrDefault(entry =>
                entry.FullName.Equals(chosen + extension, StringComparison.OrdinalIgnoreCase)
            )
                is { } found
                ? Unpack(found, work)
                : null;
        return Assemble(path, Part, options, work);
    }

    // A Mac adds a shadow of each file.
    private static string[] Layers(ZipArchive archive) =>
        [
            .. archive
                .Entries.Where(entry =>
                    entry.Name.EndsWith(".shp", StringComparison.OrdinalIgnoreCase) && entry.Name[0] != '.'
                )
                .Select(entry => entry.FullName[..^4]),
        ];

    // The buffer grows with what is really there, whatever length the entry claims.
    private static byte[] Unpack(ZipArchiveEntry entry, Work work)
    {
        GisFile.CheckLength(entry.Length, entry.Name);
        using Stream packed = entry.Open();
        using var content = new MemoryStream();
        byte[] block = new byte[1 << 16];
        uint checksum = 0;
        for (int length; (length = packed.Read(block)) > 0; )
        {
            work.CheckCancelled();
            GisFile.CheckLength(content.Length + length, entry.Name);
            content.Write(block, 0, length);
            checksum = Crc32.Of(block.AsSpan(0, length), checksum);
        }

        return checksum == entry.Crc32
            ? content.ToArray()
            : throw new InvalidDataException($"{entry.Name} fails its checksum");
    }

    private static SpatialData Assemble(string path, Func<string, byte[]?> part, ReadOptions options, Work work)
    {
        string name = Path.GetFileName(path);
        string? Text(string extension) =>
            part(extension) is [_, ..] bytes ? Encoding.UTF8.GetString(bytes).Trim('\uFEFF', '\0').Trim() : null;
        List<string> warnings = [];
        List<RawGeometry> figures = ShapeRecords.Read(
            part(".shp")
                ?? throw Errors.NotFound("PathNotFound", $"{name} is only an index, and its .shp is not beside it."),
            work
        );
        var attributes = new Attributes(path);
        if (part(".dbf") is { } table)
        {
            figures = new DbaseTable(table, options.Encoding, Text(".cpg"), warnings).Read(figures, attributes, work);
        }
        else
        {
            warnings.Add($"{name} has no .dbf beside it, so it has shapes but no columns of values.");
            figures.ForEach(_ => attributes.EndRow());
        }

        CoordinateSystem? crs = Text(".prj") is { } wkt ? PrjFile.Read(wkt, $"the .prj of {name}", warnings) : null;
        return new FeatureSites(attributes.ToTable(options, work), figures, work).ToTable(crs, options, warnings);
    }
}
