using AutoModels.Data;
using AutoModels.Data.Tables;
using AutoModels.PowerShell.Binding;

namespace AutoModels.PowerShell.Tables;

[Cmdlet(VerbsData.Group, "SpatialData")]
[OutputType(typeof(SpatialData))]
public sealed class GroupSpatialData : DataCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] Column { get; set; } = [];

    private protected override void Process(SpatialData data) =>
        WriteObject(Compute(work => TableParts.Groups(data, Column, work).ToArray()), enumerateCollection: true);
}
