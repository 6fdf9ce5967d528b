using System.Runtime.CompilerServices;
using AutoModels.Fitting.Validation;
using AutoModels.PowerShell.Binding;

namespace AutoModels.PowerShell.Fitting;

/// <summary>A cross-validation's sites as rows. The module's type data calls this.</summary>
public static class HeldOutRows
{
    // Made once for each result, so that indexing the rows in a loop stays linear.
    private static readonly ConditionalWeakTable<CrossValidation, PSObject[]> Made = [];

    public static PSObject[] Of(CrossValidation result) => Made.GetValue(result, _ => [.. SiteRows.Of(result.Table)]);
}
