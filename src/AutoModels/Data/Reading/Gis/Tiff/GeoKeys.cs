using AutoModels.Data.Projections;
using AutoModels.Data.Projections.Systems;

namespace AutoModels.Data.Reading.Gis.Tiff;

internal enum GeoKey
{
    ModelType = 1024,
    RasterType = 1025,
    Citation = 1026,
    GeographicCode = 2048,
    GeographicCitation = 2049,
    DatumCode = 2050,
    SemiMajor = 2057,
    SemiMinor = 2058,
    InverseFlattening = 2059,
    PrimeMeridian = 2061,
    ToWgs84 = 2062,
    ProjectedCode = 3072,
    ProjectedCitation = 3073,
    ProjectionCode = 3074,
    Method = 3075,
    UnitCode = 3076,
    UnitMetres = 3077,
}

/// <summary>The keys in which a GeoTIFF states its coordinate system: by a code, by WKT, or piece by piece.</summary>
internal sealed class GeoKeys
{
    /// <summary>In place of a code, where the other keys describe the thing.</summary>
    public const int UserDefined = 32767;

    /// <summary>Starts a citation that holds WKT, for GDAL and ArcGIS.</summary>
    public const string WktMark = "ESRI PE String = ";

    private static readonly Dictionary<int, LengthUnit> Units = new()
    {
        [9001] = LengthUnit.Metre,
        [9002] = LengthUnit.Parse("ft"),
        [9003] = LengthUnit.Parse("ftUS"),
        [9036] = LengthUnit.Kilometre,
    };

    private readonly Dictionary<GeoKey, double[]> numbers = [];
    private readonly Dictionary<GeoKey, string> texts = [];

    public GeoKeys(TiffDirectory tags)
    {
        double[] doubles = tags.Numbers(Tag.GeoDoubles);
        string text = tags.Text(Tag.GeoText);
        foreach (double[] entry in tags.Numbers(Tag.GeoKeys).Chunk(4).Skip(1).Where(entry => entry.Length == 4))
        {
            var key = (GeoKey)entry[0];
            int count = (int)entry[2];
            int value = (int)entry[3];
            if ((Tag)entry[1] == Tag.GeoText)
            {
                texts[key] = string.Concat(text.Skip(value).Take(count)).TrimEnd('|');
            }
            else
            {
                numbers[key] = (Tag)entry[1] == Tag.GeoDoubles ? [.. doubles.Skip(value).Take(count)] : [value];
            }
        }
    }

    /// <summary>Whether the raster's coordinates are those of cells' centres, and not of their corners.</summary>
    public bool PixelIsPoint => Number(GeoKey.RasterType) == 2;

    public static int? CodeOf(LengthUnit unit) =>
        Units.Where(known => known.Value == unit).Select(known => (int?)known.Key).FirstOrDefault();

    public CoordinateSystem? ToSystem(string file, List<string> warnings)
    {
        bool isGeographic = Number(GeoKey.ModelType) == 2;
        LengthUnit? unit = isGeographic ? null : Unit();
        if (Code(isGeographic ? GeoKey.GeographicCode : GeoKey.ProjectedCode) is int code)
        {
            return CoordinateSystem.OfCode($"EPSG:{code}", isGeographic, unit).In(unit);
        }

        if (texts.Values.FirstOrDefault(text => text.StartsWith(WktMark, StringComparison.Ordinal)) is { } citation)
        {
            return PrjFile.Read(citation[WktMark.Length..], file, warnings);
        }

        if (!isGeographic && Number(GeoKey.ModelType) != 1)
        {
            return null;
        }

        var described = new CoordinateSystem(texts.GetValueOrDefault(GeoKey.Citation, "unnamed"), isGeographic)
        {
            Datum = DatumOf(),
            Projection = isGeographic ? null : ProjectionOf(unit?.Metres ?? 1),
            Unit = unit,
        };
        return Catalogue.Identify(described) ?? described;
    }

    private double? Number(GeoKey key) =>
        numbers.GetValueOrDefault(key) is [var first, ..] && double.IsFinite(first) ? first : null;

    private int? Code(GeoKey key) => Number(key) is > 0 and < UserDefined and double code ? (int)code : null;

    private LengthUnit? Unit() =>
        Units.GetValueOrDefault(Code(GeoKey.UnitCode) ?? 0)
        ?? (Number(GeoKey.UnitMetres) is > 0 and double metres ? LengthUnit.Of(metres) : null);

    private Datum? DatumOf()
    {
        // The code of a datum is 2,000 above that of its degrees.
        int? code = Code(GeoKey.GeographicCode) ?? Code(GeoKey.DatumCode) - 2000;
        if (Catalogue.Find($"EPSG:{code}") is { IsGeographic: true } listed)
        {
            return listed.Datum;
        }

        if (
            Number(GeoKey.SemiMajor) is not (> 6e6 and < 7e6 and double major)
            || Number(GeoKey.PrimeMeridian) is not (null or 0)
        )
        {
            return null;
        }

        double minor = Number(GeoKey.SemiMinor) ?? major;
        double inverse = Number(GeoKey.InverseFlattening) ?? (minor == major ? 0 : major / (major - minor));
        string[] cited = texts.GetValueOrDefault(GeoKey.GeographicCitation, "").Split('|');
        string name = Array.Find(cited, part => part.StartsWith("Datum = ", StringComparison.Ordinal))?[8..]
            ?? (code is null ? "unknown" : cited[0]);
        double[]? shift = numbers.GetValueOrDefault(GeoKey.ToWgs84);
        return Catalogue.Recognise(
            new(name, "unnamed", major, inverse) { Shift = shift is null ? null : Datum.FullShift(shift) },
            code
        );
    }

    private Projection? ProjectionOf(double metres)
    {
        if (
            Code(GeoKey.ProjectionCode) is (> 16000 and <= 16060) or (> 16100 and <= 16160)
            && Code(GeoKey.ProjectionCode) is int utm
        )
        {
            return Projection.Utm(utm % 100, isSouth: utm > 16100);
        }

        // Each parameter has a key for a natural origin, for a false origin and for a centre.
        double? Any(params int[] keys) =>
            keys.Select(key => Number((GeoKey)key)).FirstOrDefault(value => value is not null);
        double? Given(string name) =>
            name switch
            {
                nameof(Projection.Latitude) => Any(3085, 3081, 3089),
                nameof(Projection.Longitude) => Any(3095, 3084, 3080, 3088),
                nameof(Projection.Scale) => Any(3092, 3093),
                nameof(Projection.FalseEasting) => Any(3086, 3082, 3090) * metres,
                nameof(Projection.FalseNorthing) => Any(3087, 3083, 3091) * metres,
                nameof(Projection.FirstParallel) => Any(3078),
                nameof(Projection.SecondParallel) => Any(3079),
                nameof(Projection.Azimuth) => Any(3094),
                _ => Any(3096),
            };
        ProjectionMethod? method = Code(GeoKey.Method) switch
        {
            1 => ProjectionMethod.TransverseMercator,
            3 => ProjectionMethod.Hotine,
            7 => ProjectionMethod.Mercator,
            8 or 9 => ProjectionMethod.LambertConformal,
            10 => ProjectionMethod.LambertAzimuthal,
            11 => ProjectionMethod.Albers,
            15 => ProjectionMethod.PolarStereographic,
            16 => ProjectionMethod.ObliqueStereographic,
            22 => ProjectionMethod.Polyconic,
            24 => ProjectionMethod.Sinusoidal,
            28 => ProjectionMethod.CylindricalEqualArea,
            9815 => ProjectionMethod.ObliqueMercator,
            _ => null,
        };
        return method is null ? null : Projection.Of(method.Value, Given);
    }
}
