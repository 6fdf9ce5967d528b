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
    [Number]
    public double Nugget { get; set; }

    [Parameter(Mandatory = true)]
    [Number]
    public double PartialSill { get; set; }

    [Parameter(Mandatory = true)]
    [Number]
    public double Range { get; set; }

    [Parameter]
    [Number]
    public double? Smoothness { get; set; }

    [Parameter]
    [Number]
    public double? Angle { get; set; }

    [Parameter]
    [Number]
    public double? Ratio { get; set; }

    protected override void ProcessRecord()
    {
        RefuseConflict(
            Angle is not null && Ratio is null
                ? "-Angle is the direction of the longest range, so it needs a -Ratio: the shortest over the longest."
                : null
        );
        var state = new VariogramState(Model, Nugget, PartialSill, Range, Smoothness)
        {
            Angle = Angle ?? 0,
            Ratio = Ratio ?? 1,
        };
        WriteResult(Require(() => new VariogramModel(state)));
    }
}
