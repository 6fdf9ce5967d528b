using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Binding;

/// <summary>Passes a label from what a cmdlet is given to whatever it says and makes.</summary>
internal static class BatchLabels
{
    public static string? Of(object? item) =>
        (item is PSObject wrapped ? wrapped.BaseObject : item) switch
        {
            SpatialData table => table.Label,
            { } other => PipelineItem.AsFit(other)?.Label ?? AsGroup(other)?.Name,
            null => null,
        };

    /// <summary>The name and rows of one of Group-Object's groups, or null for any other item.</summary>
    public static (string Name, object Rows)? AsGroup(object item)
    {
        if (item.GetType().FullName != "Microsoft.PowerShell.Commands.GroupInfo")
        {
            return null;
        }

        PSMemberInfoCollection<PSPropertyInfo> group = PSObject.AsPSObject(item).Properties;
        return ((string)group["Name"].Value, group["Group"].Value);
    }

    public static Exception Naming(Exception error, string? label) =>
        label is not null && error is AutoModelsException ours
            ? ours.Saying(Labels.Prefixed(label, ours.Message))
            : error;

    /// <summary>A table or fit with the label, unless it has one of its own.</summary>
    public static object Stamped(object result, string? label) =>
        result switch
        {
            _ when label is null => result,
            SpatialData { Label: null } table => table.WithLabel(label),
            SpatialFit { Label: null } fit => fit.With(fit.Result with { Label = label }),
            _ => result,
        };
}
