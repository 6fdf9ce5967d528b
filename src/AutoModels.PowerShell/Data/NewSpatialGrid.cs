using AutoModels.Data;
using AutoModels.Data.Grids;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Data;

[Cmdlet(VerbsCommon.New, "SpatialGrid")]
[OutputType(typeof(SpatialData))]
public sealed class NewSpatialGrid : AutoModelsCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ValidateRange(1, int.MaxValue)]
    public int Width { get; set; }

    [Parameter(Position = 1)]
    [ValidateRange(1, int.MaxValue)]
    public int? Height { get; set; }

    [Parameter]
    [Positive]
    public double Spacing { get; set; } = 1;

    protected override void ProcessRecord() =>
        Attempt(null, () => WriteResult(Compute(_ => BlankGrid.Rectangle(Width, Height ?? Width, Spacing))));
}
