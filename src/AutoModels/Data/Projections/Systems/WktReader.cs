namespace AutoModels.Data.Projections.Systems;

/// <summary>Reads a coordinate system from WKT, in GDAL's and Esri's dialects of version 1, or in version 2.</summary>
internal static class WktReader
{
    private static readonly string[] GeographicKeywords = ["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS"];
    private static readonly string[] PlaneKeywords = ["PROJCS", "PROJCRS", "PROJECTEDCRS", "LOCAL_CS", "ENGCRS"];
    private static readonly string[] UnitKeywords = ["UNIT", "LENGTHUNIT", "ANGLEUNIT"];

    public static CoordinateSystem Read(string text)
    {
        try
        {
            return Read(WktNode.Parse(text), text.Trim());
        }
        catch (FormatException error)
        {
            throw Errors.BadData(
                "InvalidCrs",
                $"The coordinate system's WKT cannot be read, because {error.Message}. "
                    + "Give its EPSG code, or copy the whole text of its .prj file."
            );
        }
    }

    private static CoordinateSystem Read(WktNode whole, string text)
    {
        WktNode root = Horizontal(whole)
            ?? throw new FormatException($"{whole.Keyword} is neither geographic nor projected");
        string? code = CodeOf(root);
        bool isGeographic = GeographicKeywords.Contains(root.Keyword);
        WktNode? globe = isGeographic ? root : root.Child("GEOGCS", "BASEGEOGCRS", "BASEGEODCRS");
        LengthUnit? unit = !isGeographic && UnitOf(root) is double metres ? LengthUnit.Of(metres) : null;
        if (root.Keyword is "LOCAL_CS" or "ENGCRS")
        {
            // GDAL writes metres into the system that it gives to data with none.
            bool isPlaceholder = root.Name.StartsWith("Un", StringComparison.OrdinalIgnoreCase);
            return new(root.Name, IsGeographic: false) { IsLocal = true, Unit = isPlaceholder ? null : unit };
        }

        var system = new CoordinateSystem(root.Name, isGeographic)
        {
            Code = code,
            Datum = globe is null ? null : DatumOf(globe, whole.Child("ABRIDGEDTRANSFORMATION")),
            Projection = unit is null ? null : ProjectionOf(root, unit),
            Unit = unit,
            GivenWkt = text,
        };

        // People edit a unit or a meridian and leave the code, so the description outranks it.
        if (code is not null && Catalogue.Find(code) is { } listed)
        {
            return !system.IsUnderstood || system.Matches(listed) ? listed : system with { Code = null };
        }

        return code is null ? Catalogue.Identify(system) ?? system : system;
    }

    // Heights, and a shift to WGS 84, are wrapped around the system itself.
    private static WktNode? Horizontal(WktNode node) =>
        GeographicKeywords.Contains(node.Keyword) || PlaneKeywords.Contains(node.Keyword) ? node
        : node.Keyword is "COMPD_CS" or "COMPOUNDCRS" or "BOUNDCRS" or "SOURCECRS" && node.Children is [var first, ..]
            ? Horizontal(first)
        : null;

    private static string? CodeOf(WktNode node) =>
        node.Child("AUTHORITY", "ID")?.Values is [var authority, var number, ..]
            ? Catalogue.CodeIn($"{authority}:{number}")
            : null;

    private static double? UnitOf(WktNode node) =>
        (node.Child(UnitKeywords) ?? node.Child("AXIS")?.Child(UnitKeywords))?.Number(1) is > 0 and double size
            ? size
            : null;

    private static Datum? DatumOf(WktNode globe, WktNode? transformation)
    {
        bool isInDegrees = UnitOf(globe) is not double radians || Math.Abs(double.RadiansToDegrees(radians) - 1) < 1e-6;
        bool isFromGreenwich = globe.Child("PRIMEM") is not { } meridian || meridian.Number(1) == 0;
        WktNode? datum = globe.Child("DATUM", "ENSEMBLE");
        if (!isInDegrees || !isFromGreenwich || datum?.Child("SPHEROID", "ELLIPSOID") is not { } ellipsoid)
        {
            return null;
        }

        double semiMajor = ellipsoid.Number(1) * (UnitOf(ellipsoid) ?? 1);
        if (semiMajor is < 6e6 or > 7e6 || ellipsoid.Number(2) is not (0 or > 100))
        {
            throw new FormatException("its ellipsoid is not the Earth's");
        }

        var described = new Datum(datum.Name, ellipsoid.Name, semiMajor, ellipsoid.Number(2))
        {
            Shift = datum.Child("TOWGS84") is { } clause
                ? Datum.FullShift([.. clause.Values.Select((_, i) => clause.Number(i))])
                : ShiftOf(transformation),
        };
        return Catalogue.Recognise(described, int.TryParse(CodeOf(globe)?[5..], out int code) ? code : null);
    }

    // Version 2 gives the scale as a ratio, and the rotations in either sense.
    private static double[]? ShiftOf(WktNode? transformation)
    {
        double[] given = [.. (transformation?.Children ?? []).Where(IsParameter).Select(node => node.Number(1))];
        if (given.Length != 7)
        {
            return given.Length == 3 ? Datum.FullShift(given) : null;
        }

        string method = Catalogue.Key(transformation!.Child("METHOD")?.Name ?? "");
        int sense = method.StartsWith("coordinateframe", StringComparison.Ordinal) ? -1 : 1;
        return [.. given[..3], .. given[3..6].Select(angle => sense * angle), (given[6] - 1) * 1e6];
    }

    private static bool IsParameter(WktNode node) => node.Keyword == "PARAMETER";

    private static Projection? ProjectionOf(WktNode root, LengthUnit unit)
    {
        WktNode conversion = root.Child("CONVERSION") ?? root;
        if (WktNames.Method(conversion.Child("PROJECTION", "METHOD")?.Name ?? "", root.Name) is not { } method)
        {
            return null;
        }

        // Esri's name for this map implies its parallel.
        Dictionary<string, double> given =
            conversion.Child("PROJECTION")?.Name == "Behrmann" ? new() { [nameof(Projection.FirstParallel)] = 30 } : [];
        foreach (WktNode parameter in conversion.Children.Where(IsParameter))
        {
            if (WktNames.Parameter(parameter.Name) is not { } name)
            {
                continue;
            }

            double? ownUnit = UnitOf(parameter);
            double factor = name switch
            {
                nameof(Projection.FalseEasting) or nameof(Projection.FalseNorthing) => ownUnit ?? unit.Metres,
                nameof(Projection.Scale) => 1,
                _ => ownUnit is double radians ? Math.Round(double.RadiansToDegrees(radians), 9) : 1,
            };
            given[name] = parameter.Number(1) * factor;
        }

        var projection = Projection.Of(method, name => given.TryGetValue(name, out double value) ? value : null);

        // A polar system's axes all point south or north. Elsewhere, that turns the map over.
        bool isTurned = root.Children.Exists(node =>
            node is { Keyword: "AXIS", Values: [_, var way, ..] } && Catalogue.Key(way) is "west" or "south"
        );
        return isTurned && Math.Abs(projection.Latitude) != 90 ? null : projection;
    }
}
