using static AutoModels.Data.Projections.Systems.ProjectionMethod;

namespace AutoModels.Data.Projections.Systems;

/// <summary>What the dialects of WKT call each projection and parameter.</summary>
internal static class WktNames
{
    /// <param name="systemName">Version 1 tells the web's Mercator from the true one only by this.</param>
    public static ProjectionMethod? Method(string name, string systemName) =>
        Catalogue.Key(name) switch
        {
            "transversemercator" or "gausskruger" => TransverseMercator,
            "lambertconformalconic" or "lambertconformalconic1sp" or "lambertconformalconic2sp" => LambertConformal,
            "lambertconicconformal1sp" or "lambertconicconformal2sp" => LambertConformal,
            "albers" or "albersconicequalarea" or "albersequalarea" => Albers,
            "lambertazimuthalequalarea" or "lambertazimuthalequalareaspherical" => LambertAzimuthal,
            "obliquestereographic" or "doublestereographic" => ObliqueStereographic,
            "polarstereographic" or "polarstereographicvarianta" or "polarstereographicvariantb" => PolarStereographic,
            "stereographicnorthpole" or "stereographicsouthpole" => PolarStereographic,
            "mercatorauxiliarysphere" or "popularvisualisationpseudomercator" => WebMercator,
            "mercator" or "mercator1sp" or "mercator2sp" or "mercatorvarianta" or "mercatorvariantb" => IsForWeb(
                systemName
            )
                ? WebMercator
                : Mercator,
            "hotineobliquemercatorazimuthcenter" or "hotineobliquemercatorvariantb" => ObliqueMercator,
            "hotineobliquemercator" or "hotineobliquemercatorvarianta" => Hotine,
            "hotineobliquemercatorazimuthnaturalorigin" or "rectifiedskeworthomorphicnaturalorigin" => Hotine,
            "krovak" or "krovaknorthorientated" => Krovak,
            "polyconic" or "americanpolyconic" => Polyconic,
            "sinusoidal" => Sinusoidal,
            "mollweide" => Mollweide,
            "cylindricalequalarea" or "lambertcylindricalequalarea" or "behrmann" => CylindricalEqualArea,
            "equalearth" => EqualEarth,
            _ => null,
        };

    /// <summary>The property of <see cref="Projection"/> that a parameter sets, or null if it has no effect.</summary>
    public static string? Parameter(string name) =>
        Catalogue.Key(name).Replace("centre", "center", StringComparison.Ordinal) switch
        {
            "latitudeoforigin" or "latitudeofcenter" or "latitudeofnaturalorigin" => nameof(Projection.Latitude),
            "latitudeoffalseorigin" or "latitudeofprojectioncenter" => nameof(Projection.Latitude),
            "centralmeridian" or "longitudeofcenter" or "longitudeofnaturalorigin" => nameof(Projection.Longitude),
            "longitudeoffalseorigin" or "longitudeofprojectioncenter" => nameof(Projection.Longitude),
            "longitudeoforigin" => nameof(Projection.Longitude),
            "standardparallel1" or "latitudeof1ststandardparallel" => nameof(Projection.FirstParallel),
            "latitudeofstandardparallel" or "pseudostandardparallel1" => nameof(Projection.FirstParallel),
            "latitudeofpseudostandardparallel" => nameof(Projection.FirstParallel),
            "standardparallel2" or "latitudeof2ndstandardparallel" => nameof(Projection.SecondParallel),
            "azimuth" or "azimuthofinitialline" or "azimuthatprojectioncenter" => nameof(Projection.Azimuth),
            "colatitudeofconeaxis" => nameof(Projection.Azimuth),
            "rectifiedgridangle" or "anglefromrectifiedtoskewgrid" => nameof(Projection.GridAngle),
            "xyplanerotation" => nameof(Projection.GridAngle),
            var key when key.StartsWith("scalefactor", StringComparison.Ordinal) => nameof(Projection.Scale),
            var key when key.Contains("easting", StringComparison.Ordinal) => nameof(Projection.FalseEasting),
            var key when key.Contains("northing", StringComparison.Ordinal) => nameof(Projection.FalseNorthing),
            _ => null,
        };

    /// <summary>GDAL's name for a projection, and its parameters other than the false origin.</summary>
    public static (string Method, (string Name, double Value)[] Parameters) Of(Projection projection)
    {
        (string, double) meridian = ("central_meridian", projection.Longitude);
        (string, double) scale = ("scale_factor", projection.Scale);
        (string, double) first = ("standard_parallel_1", projection.FirstParallel);
        (string, double) second = ("standard_parallel_2", projection.SecondParallel);
        (string, double) azimuth = ("azimuth", projection.Azimuth);
        (string, double)[] origin = [("latitude_of_origin", projection.Latitude), meridian];
        (string, double)[] centre =
        [
            ("latitude_of_center", projection.Latitude),
            ("longitude_of_center", projection.Longitude),
        ];
        (string, double)[] oblique = [.. centre, azimuth, ("rectified_grid_angle", projection.GridAngle), scale];
        return projection.Method switch
        {
            TransverseMercator => ("Transverse_Mercator", [.. origin, scale]),
            LambertConformal when projection.Scale != 1 => ("Lambert_Conformal_Conic_1SP", [.. origin, scale]),
            LambertConformal => ("Lambert_Conformal_Conic_2SP", [.. origin, first, second]),
            Albers => ("Albers_Conic_Equal_Area", [.. centre, first, second]),
            LambertAzimuthal => ("Lambert_Azimuthal_Equal_Area", centre),
            ObliqueStereographic => ("Oblique_Stereographic", [.. origin, scale]),
            PolarStereographic => (
                "Polar_Stereographic",
                [("latitude_of_origin", projection.FirstParallel), meridian, scale]
            ),
            Mercator when projection.FirstParallel == 0 => ("Mercator_1SP", [meridian, scale]),
            Mercator => ("Mercator_2SP", [meridian, first]),
            WebMercator => ("Mercator_Auxiliary_Sphere", [meridian, first]),
            ObliqueMercator => ("Hotine_Oblique_Mercator_Azimuth_Center", oblique),
            Hotine => ("Hotine_Oblique_Mercator", oblique),
            Krovak => ("Krovak", [.. centre, azimuth, ("pseudo_standard_parallel_1", projection.FirstParallel), scale]),
            Polyconic => ("Polyconic", origin),
            Sinusoidal => ("Sinusoidal", [centre[1]]),
            Mollweide => ("Mollweide", [meridian]),
            CylindricalEqualArea => ("Cylindrical_Equal_Area", [first, meridian]),
            _ => ("Equal_Earth", [meridian]),
        };
    }

    private static bool IsForWeb(string systemName) =>
        Array.Exists(["pseudo", "web", "google"], word =>
            systemName.Contains(word, StringComparison.OrdinalIgnoreCase)
        );
}
