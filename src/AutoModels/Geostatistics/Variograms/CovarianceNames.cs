using AutoModels.Covariance;
using AutoModels.Fitting;

namespace AutoModels.Geostatistics.Variograms;

/// <summary>What users call a covariance's parameters. Nested structures are numbered from 1.</summary>
internal static class CovarianceNames
{
    public const string Angle = "Angle",
        Ratio = "Ratio";

    public static string[] Of(CovarianceLayout layout) =>
        [
            ParameterName.Nugget,
            .. Enumerable
                .Range(0, layout.Structures)
                .SelectMany(k => Numbered([ParameterName.PartialSill, ParameterName.Range], k, layout.Structures)),
            .. layout.Directional ? [Angle, Ratio] : Array.Empty<string>(),
        ];

    /// <summary>A row for each parameter. Structures that differ in direction have an angle and ratio each.</summary>
    public static IEnumerable<Coefficient> Rows(FieldCovariance covariance)
    {
        FieldStructure[] structures = covariance.Structures;
        bool shared = structures.DistinctBy(structure => (structure.Angle, structure.Ratio)).Count() == 1;
        var layout = new CovarianceLayout(structures.Length, shared && covariance.IsAnisotropic);
        IEnumerable<(string Name, double Value)> own = structures
            .Index()
            .Where(part => !shared && part.Item.Ratio != 1)
            .SelectMany(part =>
                Numbered([Angle, Ratio], part.Index, structures.Length).Zip([part.Item.Angle, part.Item.Ratio])
            );
        return Of(layout)
            .Zip(layout.ValuesOf(covariance))
            .Concat(own)
            .Select(row => new Coefficient(row.Item1, row.Item2));
    }

    /// <summary>Reads -Fixed: the value at which each parameter is held, or null.</summary>
    public static double?[] Held(CovarianceLayout layout, IReadOnlyDictionary<string, double> given)
    {
        string[] names = Of(layout);
        double?[] held = new double?[names.Length];
        foreach ((string name, double value) in given)
        {
            int parameter = Array.FindIndex(names, own => own.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (parameter < 0)
            {
                throw Errors.BadArgument(
                    "InvalidFixed",
                    $"-Fixed names '{name}', and this model's parameters are {Phrase.Quoted(names)}."
                );
            }

            (bool allowed, string need) =
                parameter == CovarianceLayout.Nugget ? (value >= 0, "a number that is not negative")
                : parameter == layout.Angle ? (true, "a number of degrees")
                : parameter == layout.Ratio ? (value is >= 1e-100 and <= 1, "a number above 0 and at most 1")
                : (value > 0, "a number above 0");
            held[parameter] =
                allowed && double.IsFinite(value)
                    ? value
                    : throw Errors.BadArgument("InvalidFixed", $"-Fixed needs {need} for {names[parameter]}.");
        }

        return held;
    }

    public static string[] OfHeld(CovarianceLayout layout, double?[] held) =>
        [.. Of(layout).Where((_, parameter) => held[parameter] is not null)];

    private static string[] Numbered(string[] names, int structure, int count) =>
        count == 1 ? names : Array.ConvertAll(names, name => $"{name}{structure + 1}");
}
