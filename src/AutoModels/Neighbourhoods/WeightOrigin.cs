using AutoModels.Neighbourhoods.Building;

namespace AutoModels.Neighbourhoods;

/// <summary>How weights were made.</summary>
/// <param name="Template">The template, if there was one, which can make weights for another grid.</param>
internal sealed record WeightOrigin(
    string Description,
    TemplateShape? Template = null,
    string? ReplicateColumn = null,
    WeightingScheme Scheme = WeightingScheme.Sum
)
{
    /// <summary>For named neighbourhoods: each one's name and origin, in the order of their coefficients.</summary>
    public NamedOrigin[] Parts { get; init; } = [];

    /// <summary>The name of each matrix's coefficient.</summary>
    public string[] CoefficientNames() =>
        Parts.Length == 0 ? [Autocovariate.Name] : Array.ConvertAll(Parts, part => $"{Autocovariate.Name}:{part.Name}");
}

/// <summary>How one of several neighbourhoods was made.</summary>
internal sealed record NamedOrigin(string Name, WeightOrigin Origin);
