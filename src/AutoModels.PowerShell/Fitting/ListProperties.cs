using AutoModels.Data;

namespace AutoModels.PowerShell.Fitting;

/// <summary>
/// Getters that stand in for the results' lists of text. They give the same arrays inside a PSObject, which Export-Csv
/// writes as its items, and not as the name of its type.
/// </summary>
public static class ListProperties
{
    public static PSObject Warnings(PSObject result) => new(((IHasWarnings)result.BaseObject).Warnings);

    public static PSObject ColumnNames(PSObject table) => new(((SpatialData)table.BaseObject).ColumnNames);
}
