using AutoModels.Neighbourhoods;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Neighbourhoods;

[Cmdlet(VerbsDiagnostic.Test, "WeightSymmetry")]
[OutputType(typeof(WeightSymmetry), typeof(bool))]
public sealed class TestWeightSymmetry : AutoModelsCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Neighborhood")]
    [NeighbourhoodArgument]
    public Neighbourhood Neighbourhood { get; set; } = null!;

    [Parameter]
    public SwitchParameter Quiet { get; set; }

    protected override void ProcessRecord() => Attempt(Neighbourhood, () =>
        {
            WeightSymmetry report = Compute(work => WeightSymmetry.Of(Neighbourhood, work));
            WriteResult(Quiet ? report.IsSymmetric : report);
        });
}
