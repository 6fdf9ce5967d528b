using AutoModels.Formulas;
using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice.Problems;

/// <summary>
/// The layout of any auto-model's coefficients: its formula's terms, and then an η for each neighbourhood.
/// </summary>
internal sealed class LatticeTerms
{
    public LatticeTerms(Design design, NeighbourhoodSet neighbourhoods)
    {
        if (
            design.Names.Intersect(neighbourhoods.Names, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is
            { } repeated
        )
        {
            throw Errors.BadArgument(
                "RepeatedTermName",
                $"Leave '{repeated}' out of the formula: the model adds it, from -Neighbourhood."
            );
        }

        Names = [.. design.Names, .. neighbourhoods.Names];
        EffectCount = Names.Length - neighbourhoods.Count;
    }

    public string[] Names { get; }

    public int Size => Names.Length;

    public int EffectCount { get; }

    /// <summary>Where the formula's coefficients, β, lie.</summary>
    public Range Effects => ..EffectCount;

    /// <summary>Where the coefficients η lie. Other quantities, such as a variance, may follow them.</summary>
    public Range Dependence => EffectCount..Size;
}
