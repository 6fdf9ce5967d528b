using AutoModels.Data;
using AutoModels.Data.Grids;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Data;

[Cmdlet(VerbsCommon.Split, "SpatialGrid")]
[OutputType(typeof(SpatialData))]
public sealed class SplitSpatialGrid : DataCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ValidateRange(1, int.MaxValue)]
    [Number]
    public int Factor { get; set; }

    private protected override void Process(SpatialData data) =>
        WriteObject(Compute(work => GridSplit.Of(data, Factor, work)));
}
