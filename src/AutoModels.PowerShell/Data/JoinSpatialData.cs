using AutoModels.Data;
using AutoModels.Data.Joining;
using AutoModels.Data.Reading;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Paths;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Data;

[Cmdlet(VerbsCommon.Join, "SpatialData")]
[OutputType(typeof(SpatialData))]
public sealed class JoinSpatialData : DataCmdlet
{
    private readonly List<SpatialData> layers = [];

    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    public object[]? With { get; set; }

    [Parameter]
    public JoinKey? By { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Id { get; set; }

    [Parameter]
    public JoinSites Keep { get; set; }

    private protected override ReadOptions RowOptions => new() { Id = Id };

    protected override void BeginProcessing()
    {
        string? conflict =
            Id is not null && By is not (null or JoinKey.Id)
                ? $"-Id joins by id, so it cannot go with -By {By}. Leave one out."
            : By is JoinKey.Cell or JoinKey.Shape && Keep == JoinSites.All
                ? $"-By {By} gives values to sites and adds none, so it cannot go with -Keep All."
            : null;
        RefuseConflict(conflict);
        base.BeginProcessing();
        layers.AddRange(
            Require(() =>
                With is null ? []
                : Array.TrueForAll(With, PipelineItem.IsRow) ? [ToTable(With, nameof(With))]
                : With.SelectMany(Tables).ToArray()
            )
        );
    }

    protected override void EndProcessing()
    {
        base.EndProcessing();
        if (With is null || (Data is null && !MyInvocation.ExpectingInput && InputObject is null))
        {
            Attempt(null, () =>
                Join(
                    layers.Count > 1
                        ? layers[0]
                        : throw Errors.BadArgument(
                            "NoData",
                            "A join needs two tables or more. Pipe them, or name them with -With."
                        ),
                    layers.Skip(1)
                )
            );
        }
    }

    private protected override SpatialData Adopt(SpatialData table) => table.WithId(Id);

    // With no other data, the tables of -With are stacked at the end.
    private protected override void ProcessGivenData()
    {
        if (Data is not null)
        {
            base.ProcessGivenData();
        }
    }

    private protected override void Process(SpatialData data)
    {
        if (With is null)
        {
            layers.Add(data);
        }
        else
        {
            Join(data, layers);
        }
    }

    private IEnumerable<SpatialData> Tables(object item) =>
        PipelineItem.Unwrap(item) is string pattern
            ? FilePaths.Existing(SessionState, pattern, literal: false).Select(file => ToTable(file, nameof(With)))
            : [ToTable(item, nameof(With))];

    private void Join(SpatialData first, IEnumerable<SpatialData> others) =>
        WriteResult(Compute(work => new TableJoin(Id is null ? By : JoinKey.Id, Keep, work).Join(first, others)));
}
