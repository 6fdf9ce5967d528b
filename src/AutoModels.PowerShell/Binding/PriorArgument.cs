using System.Collections;
using AutoModels.Fitting.Posterior;

namespace AutoModels.PowerShell.Binding;

/// <summary>Reads -Prior @{ Autocovariate = 'Uniform(0, 2)' }.</summary>
internal static class PriorArgument
{
    public static PriorChoices Read(IDictionary? table) => table is null
        ? PriorChoices.None
        : new(table.Keys.Cast<object>().ToDictionary(key => key.ToString()!, key => Prior.Parse(key.ToString()!, table[key]?.ToString() ?? "")));
}
