using AutoModels.Data;
using AutoModels.Formulas;
using AutoModels.PowerShell.Binding;

namespace AutoModels.PowerShell.Tables;

[Cmdlet(VerbsCommon.Add, "SpatialColumn")]
[OutputType(typeof(SpatialData))]
public sealed class AddSpatialColumn : DataCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ValidateNotNullOrEmpty]
    public string Name { get; set; } = "";

    [Parameter(Mandatory = true, Position = 1)]
    [ValidateNotNullOrEmpty]
    public string Expression { get; set; } = "";

    private protected override void Process(SpatialData data) =>
        WriteObject(
            Compute(work => Calculations.WithColumn(data, Name, ExpressionParser.ParseCalculation(Expression), work))
        );
}
