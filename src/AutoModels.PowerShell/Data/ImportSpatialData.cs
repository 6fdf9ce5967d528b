using System.Globalization;
using System.Text;
using AutoModels.Data;
using AutoModels.Data.Reading;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Data;

[Cmdlet(VerbsData.Import, "SpatialData", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(SpatialData))]
public sealed class ImportSpatialData : PathCmdlet
{
    private ReadOptions options = new();

    [Parameter(Mandatory = true, ParameterSetName = nameof(Example))]
    [ValidateSet("red-deer", "red-deer-sample", "meuse", "meuse-grid", "lip-cancer", "sids", "meuse-area")]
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

    [Parameter]
    public SwitchParameter Planar { get; set; }

    [Parameter]
    public SwitchParameter Geographic { get; set; }

    [Parameter]
    [ValidateNotNull]
    public CultureInfo? Culture { get; set; }

    [Parameter]
    [ValidateNotNull]
    public string[] MissingValue { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] TextColumn { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Delimiter { get; set; }

    [Parameter]
    [EncodingName]
    public Encoding? Encoding { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Header { get; set; }

    [Parameter]
    public DataLayout Layout { get; set; }

    [Parameter]
    public SwitchParameter KeepEmptyCells { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Sheet { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? Crs { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Unit { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Layer { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? Within { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Label { get; set; }

    protected override void BeginProcessing() =>
        options = Require(() =>
            new ReadOptions
            {
                X = X,
                Y = Y,
                Id = Id,
                Geographic = ReadArguments.Geographic(Geographic, Planar, ReadArguments.Crs(Crs)),
                Culture = Culture,
                MissingValues = MissingValue,
                TextColumns = TextColumn,
                Delimiter = ReadArguments.Delimiter(Delimiter),
                Encoding = Encoding,
                Header = Header,
                Layout = Layout,
                KeepEmptyCells = KeepEmptyCells,
                Sheet = Sheet,
                Crs = ReadArguments.Crs(Crs),
                Unit = ReadArguments.Unit(Unit),
                Layer = Layer,
                Within = Within is null ? null : ToTable(Within, nameof(Within)),
            }
        );

    protected override void ProcessRecord()
    {
        if (Example is null)
        {
            base.ProcessRecord();
            return;
        }

        Attempt(Example, () => Read(ExampleFile(Example)));
    }

    internal static string ExampleFile(string name)
    {
        string extension = name.ToLowerInvariant() switch
        {
            "sids" => "geojson",
            "meuse-area" => "gpkg",
            _ => "csv",
        };
        return System.IO.Path.GetFullPath(
            $"../data/{name.ToLowerInvariant()}.{extension}",
            System.IO.Path.GetDirectoryName(typeof(ImportSpatialData).Assembly.Location)!
        );
    }

    private protected override void Read(string file)
    {
        SpatialData table = Compute(work =>
            ReadArguments.WithNamedColumns(TableReader.Read(file, options, work), options)
        );
        WriteResult(table.WithLabel(Label));
    }
}
