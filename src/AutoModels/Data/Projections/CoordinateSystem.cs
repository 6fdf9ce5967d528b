using AutoModels.Data.Projections.Systems;

namespace AutoModels.Data.Projections;

/// <summary>
/// What coordinates mean on the Earth. A system that cannot be converted is still known by name, and is passed on to
/// the files that are written.
/// </summary>
internal sealed record CoordinateSystem(string Name, bool IsGeographic)
{
    private static readonly Lazy<CoordinateSystem> Gps = new(() => Parse("EPSG:4326"));

    public static CoordinateSystem Wgs84 => Gps.Value;

    /// <summary>"EPSG:27700", or null if it has no code.</summary>
    public string? Code { get; init; }

    public Datum? Datum { get; init; }

    /// <summary>Null for degrees, and for a projection that is not supported.</summary>
    public Projection? Projection { get; init; }

    /// <summary>Null for degrees, and where a file did not say.</summary>
    public LengthUnit? Unit { get; init; }

    /// <summary>The WKT that it came as, unless the catalogue has it.</summary>
    public string? GivenWkt { get; init; }

    /// <summary>Whether it is a plane that is tied to no place on the Earth, as a plot's own coordinates are.</summary>
    public bool IsLocal { get; init; }

    /// <summary>Whether its coordinates can be turned into longitude and latitude on its own datum.</summary>
    public bool IsUnderstood => Datum is not null && (IsGeographic || (Projection is not null && Unit is not null));

    public int? CodeNumber => int.TryParse(Code?.Split(':')[1], out int number) ? number : null;

    public string Wkt => GivenWkt ?? WktWriter.Write(this);

    /// <summary>The shortest text from which <see cref="Parse"/> gives it back.</summary>
    public string Definition => GivenWkt is null && Code is not null && IsUnderstood ? Code : Wkt;

    /// <summary>As messages name it.</summary>
    public string Title => Code ?? $"'{Name}'";

    /// <summary>A code, with or without its authority, or WKT of either version.</summary>
    public static CoordinateSystem Parse(string text)
    {
        if (text.Contains('[', StringComparison.Ordinal))
        {
            return WktReader.Read(text);
        }

        return Catalogue.Find(text)
            ?? throw Errors.NotFound(
                "UnknownCrs",
                $"The coordinate system '{text}' is not in the module's catalogue. Give an EPSG code such as 27700, "
                    + "or the system's WKT, which is the text of a .prj file."
            );
    }

    /// <summary>The system that a file names by a code, whether or not the catalogue has it.</summary>
    public static CoordinateSystem OfCode(string code, bool isGeographic, LengthUnit? unit = null) =>
        Catalogue.Find(code) ?? new(code, isGeographic) { Code = code, Unit = unit };

    /// <summary>What a file is told of a table that has a unit and no system.</summary>
    public static CoordinateSystem Local(LengthUnit unit) =>
        new("Local plane", IsGeographic: false) { IsLocal = true, Unit = unit };

    /// <summary>
    /// The same projection with coordinates in another unit, which is no longer the system of its code.
    /// </summary>
    public CoordinateSystem In(LengthUnit? unit) =>
        unit is null || unit == Unit || IsGeographic ? this
        : Unit is null ? this with { Unit = unit }
        : this with { Name = $"{Name} ({unit.Symbol})", Code = null, Unit = unit, GivenWkt = null };

    /// <summary>Whether a place has the same coordinates in both, as it has on WGS 84 and ETRS89.</summary>
    public bool Matches(CoordinateSystem other)
    {
        if (!IsUnderstood || !other.IsUnderstood)
        {
            return Code is null || other.Code is null ? Wkt == other.Wkt : Code == other.Code;
        }

        return IsGeographic == other.IsGeographic
            && Datum!.Matches(other.Datum!)
            && (IsGeographic || (Unit == other.Unit && Projection!.Matches(other.Projection!)));
    }

    public override string ToString() => Code ?? Wkt;
}
