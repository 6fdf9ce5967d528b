using AutoModels.Data;
using AutoModels.Neighbourhoods;
using AutoModels.PowerShell.Binding;

namespace AutoModels.PowerShell.Neighbourhoods;

[Cmdlet(VerbsCommon.New, "NeighbourhoodWeight")]
[Alias("New-NeighborhoodWeight")]
[OutputType(typeof(NeighbourhoodWeight))]
public sealed class NewNeighbourhoodWeight : NeighbourhoodCmdlet
{
    [Parameter]
    public WeightingScheme Scheme { get; set; }

    private protected override void Process(SpatialData data) => WriteResult(Compute(work => ChosenNeighbourhood.WeightsFor(data, Replicate, work).WithScheme(Scheme)));
}
