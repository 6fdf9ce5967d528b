using AutoModels.Data.Projections.Systems;

namespace AutoModels.Data.Projections;

/// <summary>The .prj file in which GIS programs keep a coordinate system, beside the data.</summary>
internal static class PrjFile
{
    public const int MostBytes = 100_000;

    /// <summary>The path of the .prj that goes with a file, if there is one.</summary>
    public static string? Find(string path) =>
        Array.Find([Path.ChangeExtension(path, ".prj"), Path.ChangeExtension(path, ".PRJ")], File.Exists);

    /// <summary>The system beside a file, or null. One that cannot be read adds a warning.</summary>
    public static CoordinateSystem? Beside(string path, List<string> warnings) =>
        Find(path) is { } found && new FileInfo(found).Length is > 0 and < MostBytes
            ? Read(File.ReadAllText(found), Path.GetFileName(found), warnings)
            : null;

    public static CoordinateSystem? Read(string text, string name, List<string> warnings)
    {
        try
        {
            return text.TrimStart().StartsWith("Projection", StringComparison.OrdinalIgnoreCase)
                ? FromKeywords(text)
                : CoordinateSystem.Parse(text);
        }
        catch (AutoModelsException)
        {
            warnings.Add($"The coordinate system in {name} cannot be read, so it is unknown. State it with -Crs.");
            return null;
        }
    }

    // Arc/Info's form, with a keyword and a value on each line.
    private static CoordinateSystem FromKeywords(string text)
    {
        string[][] lines =
        [
            .. text.ToUpperInvariant()
                .Split('\n')
                .Select(line => line.Split([' ', '\t', '\r'], StringSplitOptions.RemoveEmptyEntries)),
        ];
        string? Value(string keyword) => Array.Find(lines, words => words.Length > 1 && words[0] == keyword)?[1];
        string datum = Value("DATUM") ?? Value("SPHEROID") ?? "WGS84";
        CoordinateSystem? globe = Catalogue.All.FirstOrDefault(system =>
            Catalogue.Key(system.Name) == Catalogue.Key(datum)
        );
        if (Value("PROJECTION") == "GEOGRAPHIC")
        {
            return globe ?? new(datum, IsGeographic: true);
        }

        if (Value("PROJECTION") != "UTM" || Value("UNITS") != "METERS" || !int.TryParse(Value("ZONE"), out int zone))
        {
            throw Errors.BadData("InvalidCrs", "Only degrees and UTM are read in Arc/Info's form.");
        }

        bool isSouth = zone < 0 || Value("YSHIFT")?.StartsWith("10000000", StringComparison.Ordinal) == true;
        var described = new CoordinateSystem($"{datum} / UTM zone {zone}", IsGeographic: false)
        {
            Datum = globe?.Datum,
            Projection = Projection.Utm(Math.Abs(zone), isSouth),
            Unit = LengthUnit.Metre,
        };
        return Catalogue.Identify(described) ?? described;
    }
}
