using AutoModels.Formulas;
using AutoModels.Neighbourhoods;

namespace AutoModels.Lattice;

/// <summary>The terms of any auto-model: those of its formula, and then the autocovariate.</summary>
internal static class LatticeTerms
{
    public static string[] Names(Design design) => design.Names.Contains(Autocovariate.Name, StringComparer.OrdinalIgnoreCase)
        ? throw Errors.BadArgument("RepeatedTermName", $"Leave '{Autocovariate.Name}' out of the formula: the model adds it, from -Neighbourhood.")
        : [.. design.Names, Autocovariate.Name];
}
