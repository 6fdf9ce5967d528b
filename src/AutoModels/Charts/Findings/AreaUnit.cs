using AutoModels.Data;

namespace AutoModels.Charts.Findings;

/// <summary>A unit of area that people use.</summary>
/// <param name="Size">In the squared units of a table's coordinates.</param>
internal sealed record AreaUnit(string Name, double Size)
{
    // Each serves densities up to a number per km².
    private static readonly (string Name, double SquareMetres, double MostPerKm2)[] Units =
    [
        ("10,000 km²", 1e10, 0.003),
        ("100 km²", 1e8, 3),
        ("km²", 1e6, 30),
        ("hectare", 1e4, 1e6),
        ("m²", 1, double.PositiveInfinity),
    ];

    /// <summary>
    /// The unit in which a density is a handy number. Densities on the globe are per square metre, and coordinates of
    /// no known unit count as metres.
    /// </summary>
    public static AreaUnit ForDensity(double density, double? metresPerUnit)
    {
        double perUnit = SquareMetres(metresPerUnit);
        (string name, double size, _) = Units.FirstOrDefault(
            unit => 1e6 * density / perUnit < unit.MostPerKm2,
            Units[^1]
        );
        return new(name, size / perUnit);
    }

    /// <summary>"496 hectares", for an area in squared units.</summary>
    public static string Describe(double area, SpatialData sites) =>
        (area * SquareMetres(sites.MetresPerUnit)) switch
        {
            >= 1e7 and var large => $"{Figure.Of(large / 1e6)} km²",
            > 1e4 and var middling => $"{Figure.Of(middling / 1e4)} hectares",
            var small => $"{Figure.Of(small)} m²",
        };

    private static double SquareMetres(double? metresPerUnit) => Math.Pow(metresPerUnit ?? 1, 2);
}
