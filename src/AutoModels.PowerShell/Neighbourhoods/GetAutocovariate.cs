using AutoModels.Data;
using AutoModels.Neighbourhoods;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Neighbourhoods;

[Cmdlet(VerbsCommon.Get, "Autocovariate")]
[OutputType(SiteRows.TypeName)]
[OutputType(typeof(SpatialData))]
public sealed class GetAutocovariate : NeighbourhoodCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string Response { get; set; } = "";

    [Parameter]
    public SwitchParameter AsTable { get; set; }

    private protected override void Process(SpatialData data) =>
        WriteSites(
            Compute(work =>
                Autocovariate.AddTo(data, Response, ChosenNeighbourhood.WeightsFor(data, Replicate, work), work)
            ),
            AsTable
        );
}
