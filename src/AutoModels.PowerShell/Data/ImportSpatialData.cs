using AutoModels.Data;
using AutoModels.Data.Reading;
using AutoModels.PowerShell.Binding;

namespace AutoModels.PowerShell.Data;

[Cmdlet(VerbsData.Import, "SpatialData", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(SpatialData))]
public sealed class ImportSpatialData : PathCmdlet
{
    [Parameter(Mandatory = true, ParameterSetName = nameof(Example))]
    [ValidateSet("red-deer", "red-deer-sample", "meuse", "meuse-grid", "lip-cancer")]
    public string? Example { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? X { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Y { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Id { get; set; }

    protected override void ProcessRecord()
    {
        if (Example is null)
        {
            base.ProcessRecord();
            return;
        }

        Attempt(Example, () => Read(ExampleFile(Example)));
    }

    internal static string ExampleFile(string name) =>
        System.IO.Path.GetFullPath($"../data/{name.ToLowerInvariant()}.csv", System.IO.Path.GetDirectoryName(typeof(ImportSpatialData).Assembly.Location)!);

    private protected override void Read(string file) => WriteResult(Compute(work => TableReader.Read(file, new() { X = X, Y = Y, Id = Id }, work)));
}
