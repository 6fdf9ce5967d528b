using System.Globalization;

namespace AutoModels.Data.Projections.Systems;

/// <summary>Writes a coordinate system as WKT of version 1, which every GIS program reads.</summary>
internal static class WktWriter
{
    public static string Write(CoordinateSystem system)
    {
        string name = Quoted(system.Name);
        if (system.IsGeographic)
        {
            return Bracket("GEOGCS", [name, .. Globe(system.Datum), Authority(system.Code)]);
        }

        string? globe = system.Datum is { } datum
            ? Bracket(
                "GEOGCS",
                [Quoted(datum.Name), .. Globe(datum), Authority(datum.Code is int code ? $"EPSG:{code}" : null)]
            )
            : null;
        string? unit = system.Unit is { } length ? Bracket("UNIT", Quoted(length.Name), Number(length.Metres)) : null;
        return Bracket(
            system.IsLocal ? "LOCAL_CS" : "PROJCS",
            [name, globe, .. Plane(system), unit, Authority(system.Code)]
        );
    }

    private static string[] Globe(Datum? datum)
    {
        if (datum is null)
        {
            return [];
        }

        string ellipsoid = Bracket(
            "SPHEROID",
            Quoted(datum.Ellipsoid),
            Number(datum.SemiMajor),
            Number(datum.InverseFlattening)
        );
        bool goesWithoutSaying = datum.NeedsNoShift && (datum.Code is not null || datum.InverseFlattening == 0);
        string? shift =
            datum.Shift is null || goesWithoutSaying ? null : Bracket("TOWGS84", datum.Shift.Select(Number));
        return
        [
            Bracket("DATUM", Quoted(datum.Name), ellipsoid, shift),
            "PRIMEM[\"Greenwich\",0]",
            "UNIT[\"degree\",0.0174532925199433]",
        ];
    }

    private static IEnumerable<string> Plane(CoordinateSystem system)
    {
        if (system is not { Projection: { } projection, Unit: { } unit })
        {
            return [];
        }

        (string method, (string Name, double Value)[] parameters) = WktNames.Of(projection);
        return parameters
            .Append((Name: "false_easting", Value: projection.FalseEasting / unit.Metres))
            .Append((Name: "false_northing", Value: projection.FalseNorthing / unit.Metres))
            .Select(parameter => Bracket("PARAMETER", Quoted(parameter.Name), Number(parameter.Value)))
            .Prepend(Bracket("PROJECTION", Quoted(method)));
    }

    private static string? Authority(string? code) =>
        code is null ? null : Bracket("AUTHORITY", code.Split(':').Select(Quoted));

    private static string Bracket(string keyword, params IEnumerable<string?> parts) =>
        $"{keyword}[{string.Join(',', parts.OfType<string>())}]";

    private static string Quoted(string text) => $"\"{text.Replace('"', '\'')}\"";

    private static string Number(double value) => value.ToString("G15", CultureInfo.InvariantCulture);
}
