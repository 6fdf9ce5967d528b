using AutoModels.Geostatistics;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Geostatistics;

[Cmdlet(VerbsCommon.New, "VariogramModel")]
[OutputType(typeof(VariogramModel))]
public sealed class NewVariogramModel : AutoModelsCmdlet
{
    [Parameter(Position = 0)]
    [AlsoSpelled("Matern", "Matérn")]
    public CorrelationModel Model { get; set; }

    [Parameter]
    public double Nugget { get; set; }

    [Parameter(Mandatory = true)]
    public double PartialSill { get; set; }

    [Parameter(Mandatory = true)]
    public double Range { get; set; }

    [Parameter]
    public double? Smoothness { get; set; }

    protected override void ProcessRecord() =>
        WriteResult(Require(() => new VariogramModel(new(Model, Nugget, PartialSill, Range, Smoothness))));
}
