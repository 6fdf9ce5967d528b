using AutoModels.Data;
using AutoModels.Data.Reading;
using AutoModels.PowerShell.Binding;

namespace AutoModels.PowerShell.Data;

[Cmdlet(VerbsData.ConvertTo, "SpatialData")]
[OutputType(typeof(SpatialData))]
public sealed class ConvertToSpatialData : DataCmdlet
{
    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? X { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Y { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Id { get; set; }

    private protected override ReadOptions RowOptions => new() { X = X, Y = Y, Id = Id };

    private protected override void Process(SpatialData data) =>
        WriteObject(data.WithRoles(ColumnRoles.Find(data, X ?? data.XColumn, Y ?? data.YColumn, Id ?? data.IdColumn)));
}
