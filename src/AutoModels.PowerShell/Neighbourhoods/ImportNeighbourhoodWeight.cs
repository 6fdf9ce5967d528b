using System.Text;
using AutoModels.Data;
using AutoModels.Data.Reading;
using AutoModels.Neighbourhoods;
using AutoModels.Neighbourhoods.Files;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Neighbourhoods;

[Cmdlet(VerbsData.Import, "NeighbourhoodWeight", DefaultParameterSetName = nameof(Path))]
[Alias("Import-NeighborhoodWeight")]
[OutputType(typeof(NeighbourhoodWeight))]
public sealed class ImportNeighbourhoodWeight : PathCmdlet
{
    private SpatialData? sites;

    [Parameter(ValueFromPipeline = true)]
    public SpatialData? InputObject { get; set; }

    [Parameter(Position = 1)]
    [ValidateNotNull]
    public object? Data { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Id { get; set; }

    [Parameter]
    public WeightFormat? Format { get; set; }

    [Parameter]
    public SwitchParameter Binary { get; set; }

    [Parameter]
    public SwitchParameter Undirected { get; set; }

    [Parameter]
    [EncodingName]
    public Encoding? Encoding { get; set; }

    private protected override ReadOptions RowOptions => new() { Id = Id };

    protected override void BeginProcessing() =>
        sites = Data is null ? null : Require(() => ToTable(Data, nameof(Data)).WithId(Id));

    private protected override void Read(string file) =>
        WriteResult(
            Compute(work =>
            {
                LinkList links = WeightReader.Read(file, Format, new() { Encoding = Encoding }, work);
                links.IdColumn = Id ?? links.IdColumn;
                return InputObject is not null && sites is not null
                    ? throw PipelineItem.GivenTwice("Data", "Data")
                    : links.ToWeights(InputObject?.WithId(Id) ?? sites, Undirected, Binary);
            })
        );
}
