using System.Globalization;
using System.Text.RegularExpressions;

namespace AutoModels.Data.Projections.Systems;

/// <summary>The coordinate systems that are known by code, from the two lists beside this file.</summary>
internal static partial class Catalogue
{
    private const int Wgs84Code = 4326;

    private static readonly UtmSeries[] UtmZones =
    [
        new(32600, 1, 60, Wgs84Code, 'N'),
        new(32700, 1, 60, Wgs84Code, 'S'),
        new(26900, 1, 23, 4269, 'N'),
        new(3313, 59, 60, 4269, 'N'),
        new(9688, 24, 24, 4269, 'N'),
        new(25800, 28, 38, 4258, 'N'),
    ];

    private static readonly Lazy<string[][]> DatumRows = new(() => Rows("datums.txt"));
    private static readonly Lazy<string[][]> ProjectedRows = new(() => Rows("projected.txt"));

    public static IEnumerable<CoordinateSystem> All =>
        DatumRows
            .Value.Select(Geographic)
            .Concat(UtmZones.SelectMany(series => series.Zones.Select(zone => Utm(series, zone))))
            .Concat(ProjectedRows.Value.Select(Projected));

    /// <summary>The system with a code, in any of the forms that <see cref="CodeIn"/> takes, or null.</summary>
    public static CoordinateSystem? Find(string text)
    {
        if (CodeIn(text) is not { } code)
        {
            return null;
        }

        int number = int.Parse(code[5..], CultureInfo.InvariantCulture);
        if (code.StartsWith("EPSG", StringComparison.Ordinal))
        {
            if (DatumRow(number) is { } datum)
            {
                return Geographic(datum);
            }

            if (Array.Find(UtmZones, series => series.Zones.Contains(number - series.Offset)) is { } zones)
            {
                return Utm(zones, number - zones.Offset);
            }
        }

        // Esri's codes are often written as if they were EPSG's, and no number is in both lists.
        return Array.Find(ProjectedRows.Value, row => row[0][5..] == code[5..]) is { } found ? Projected(found) : null;
    }

    /// <summary>"EPSG:27700" from "27700", "epsg:27700" or "urn:ogc:def:crs:EPSG::27700", or null.</summary>
    public static string? CodeIn(string text)
    {
        string key = Key(text);
        if (key == "wgs84" || key.EndsWith("crs84", StringComparison.Ordinal))
        {
            return $"EPSG:{Wgs84Code}";
        }

        return CodePattern().Match(text.Trim()) is { Success: true } match
            ? $"{(key.Contains("esri", StringComparison.Ordinal) ? "ESRI" : "EPSG")}:{match.Groups[1].Value}"
            : null;
    }

    /// <summary>The listed system that a description with no code amounts to, or null.</summary>
    public static CoordinateSystem? Identify(CoordinateSystem described) =>
        described is { IsUnderstood: true, Datum.Code: int datum }
            ? All.FirstOrDefault(listed => listed.Datum!.Code == datum && listed.Matches(described))
            : null;

    /// <summary>A datum as a file describes it, with its code and shift if they can be known.</summary>
    public static Datum Recognise(Datum described, int? geographicCode)
    {
        string key = Key(
                described.Name.StartsWith("D_", StringComparison.Ordinal) ? described.Name[2..] : described.Name
            )
            .Replace("ensemble", "", StringComparison.Ordinal);
        bool HasName(string[] row) => Key(row[1]) == key || Key(row[2]) == key || row[6].Split(' ').Contains(key);
        string[]? row = DatumRow(geographicCode ?? 0) ?? (key == "" ? null : Array.Find(DatumRows.Value, HasName));
        if (row is not null && DatumOf(row) is var listed && listed.HasEllipsoidOf(described))
        {
            return listed with { Shift = described.Shift ?? listed.Shift };
        }

        // A sphere, as MODIS has, and the modern ellipsoid with no datum named, are used with WGS 84's own degrees.
        bool isNameless = key.Contains("unknown", StringComparison.Ordinal) || key is "" or "unnamed";
        bool standsForWgs84 =
            described.InverseFlattening == 0 || (isNameless && described.HasEllipsoidOf(DatumOf(DatumRow(Wgs84Code)!)));
        return described with { Shift = described.Shift ?? (standsForWgs84 ? new double[7] : null) };
    }

    /// <summary>
    /// A name in small letters and digits, since programs differ in all else. CH1903+ keeps its sign.
    /// </summary>
    public static string Key(string name) =>
        string.Concat(name.Where(letter => char.IsAsciiLetterOrDigit(letter) || letter == '+')).ToLowerInvariant();

    private static string[]? DatumRow(int code)
    {
        string digits = code.ToString(CultureInfo.InvariantCulture);
        return Array.Find(DatumRows.Value, row => row[0] == digits);
    }

    private static Datum DatumOf(string[] row)
    {
        double[] ellipsoid = Numbers(row[4]);
        return new(row[2], row[3], ellipsoid[0], ellipsoid[1])
        {
            Shift = Datum.FullShift(Numbers(row[5])),
            Code = int.Parse(row[0], CultureInfo.InvariantCulture),
        };
    }

    private static CoordinateSystem Geographic(string[] row) =>
        new(row[1], IsGeographic: true) { Code = $"EPSG:{row[0]}", Datum = DatumOf(row) };

    private static CoordinateSystem Projected(string[] row)
    {
        double[] p = Numbers(row[5]);
        return new(row[1], IsGeographic: false)
        {
            Code = row[0],
            Datum = DatumOf(DatumRow(int.Parse(row[2], CultureInfo.InvariantCulture))!),
            Unit = LengthUnit.Parse(row[3]),
            Projection = new(
                Enum.Parse<ProjectionMethod>(row[4]),
                p[0],
                p[1],
                p[2],
                p[3],
                p[4],
                p[5],
                p[6],
                p[7],
                p[8]
            ),
        };
    }

    private static CoordinateSystem Utm(UtmSeries series, int zone)
    {
        string[] datum = DatumRow(series.Datum)!;
        return new($"{datum[1]} / UTM zone {zone}{series.Hemisphere}", IsGeographic: false)
        {
            Code = $"EPSG:{series.Offset + zone}",
            Datum = DatumOf(datum),
            Unit = LengthUnit.Metre,
            Projection = Projection.Utm(zone, isSouth: series.Hemisphere == 'S'),
        };
    }

    private static double[] Numbers(string text) =>
        Array.ConvertAll(text.Split(' '), number => double.Parse(number, CultureInfo.InvariantCulture));

    private static string[][] Rows(string name)
    {
        using var reader = new StreamReader(
            typeof(Catalogue).Assembly.GetManifestResourceStream(typeof(Catalogue), name)!
        );
        string[] lines = reader
            .ReadToEnd()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return [.. lines.Where(line => line[0] != '#').Select(line => line.Split('|'))];
    }

    [GeneratedRegex(@"^(?:(?:\S*[:/])?(?:EPSG|ESRI)(?:[:/][0-9.]*[:/]|[: ]*))?([0-9]{4,6})$", RegexOptions.IgnoreCase)]
    private static partial Regex CodePattern();

    /// <summary>Zones whose codes are their numbers plus an offset.</summary>
    private sealed record UtmSeries(int Offset, int First, int Last, int Datum, char Hemisphere)
    {
        public IEnumerable<int> Zones => Enumerable.Range(First, Last - First + 1);
    }
}
