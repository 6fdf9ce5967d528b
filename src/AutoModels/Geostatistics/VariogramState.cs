using AutoModels.Covariance;

namespace AutoModels.Geostatistics;

/// <summary>What a saved variogram holds.</summary>
internal sealed record VariogramState(
    CorrelationModel Model,
    double Nugget,
    double PartialSill,
    double Range,
    double? Smoothness
)
{
    public double Angle { get; init; }

    public double Ratio { get; init; } = 1;

    /// <summary>Further structures, of which only the shapes count. The nugget is that of the first.</summary>
    public VariogramState[] Nested { get; init; } = [];

    /// <summary>The parameters that a fit held at given values.</summary>
    public string[] Fixed { get; init; } = [];

    public VariogramBin[] Bins { get; init; } = [];

    /// <summary>
    /// The formula of the likelihood fit that estimated the curve. A curve that was fitted to bins has it in those.
    /// </summary>
    public string? Formula { get; init; }

    public VariogramWeighting? Weighting { get; init; }

    public double? SumOfSquares { get; init; }

    public string[] Warnings { get; init; } = [];

    public static VariogramState Of(FieldCovariance covariance)
    {
        VariogramState[] parts = Array.ConvertAll(covariance.Structures, Of);
        return parts[0] with { Nugget = covariance.Nugget, Nested = parts[1..] };
    }

    public static VariogramState Of(FieldStructure structure) =>
        new(structure.Correlation.Model, 0, structure.PartialSill, structure.Range, structure.Correlation.Smoothness)
        {
            Angle = structure.Angle,
            Ratio = structure.Ratio,
        };

    /// <summary>An error unless the numbers describe a covariance.</summary>
    public FieldCovariance ToCovariance()
    {
        var covariance = new FieldCovariance(Nugget, [ToStructure(), .. Nested.Select(part => part.ToStructure())]);
        return Nugget >= 0 && covariance.Sill is > 0 and < double.PositiveInfinity ? covariance : throw Invalid();
    }

    private static AutoModelsException Invalid() =>
        Errors.BadArgument(
            "InvalidVariogram",
            "A variogram needs a finite -Range above 0, and a finite -Nugget and -PartialSill that are not "
                + "negative and not both 0."
        );

    private FieldStructure ToStructure()
    {
        if (!(PartialSill >= 0 && Range is > 0 and < double.PositiveInfinity))
        {
            throw Invalid();
        }

        return Ratio is >= 1e-100 and <= 1 && double.IsFinite(Angle)
            ? new(new(Model, Smoothness), PartialSill, Range, FieldStructure.Axis(Angle), Ratio)
            : throw Errors.BadArgument(
                "InvalidVariogram",
                "-Ratio is the shortest range over the longest, so it must be above 0 and at most 1. -Angle is the "
                    + "direction of the longest, in degrees clockwise from north."
            );
    }
}
