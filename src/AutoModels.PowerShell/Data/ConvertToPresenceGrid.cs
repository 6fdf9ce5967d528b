using AutoModels.Data;
using AutoModels.Data.Occurrences;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Data;

[Cmdlet(VerbsData.ConvertTo, "PresenceGrid")]
[OutputType(typeof(SpatialData))]
public sealed class ConvertToPresenceGrid : DataCmdlet
{
    private SpatialData? cells;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public object? Grid { get; set; }

    [Parameter]
    [Positive]
    [Number]
    public double? Spacing { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] Species { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? SpeciesColumn { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? VisitColumn { get; set; }

    [Parameter]
    public SwitchParameter UnrecordedAsAbsent { get; set; }

    protected override void BeginProcessing()
    {
        RefuseConflict(
            Grid is null == Spacing is null ? "Give either -Grid, for cells that you have, or -Spacing, for new ones."
            : UnrecordedAsAbsent && VisitColumn is not null
                ? "A cell with no records had no visit on which to miss the species, so -UnrecordedAsAbsent cannot go "
                    + "with -VisitColumn. Leave one out."
            : null
        );
        base.BeginProcessing();
        cells = Grid is null ? null : Require(() => ToTable(Grid, nameof(Grid)));
    }

    private protected override void Process(SpatialData data)
    {
        PresenceGrid grid = Compute(work => new PresenceGrid(
            new(data, SpeciesColumn, VisitColumn),
            cells,
            Spacing,
            work
        ));
        if (Species.Length <= 1)
        {
            WriteResult(Compute(work => grid.Of(Species.SingleOrDefault(), UnrecordedAsAbsent, work)));
            return;
        }

        foreach (string name in Species)
        {
            Attempt(name, () =>
                WriteResult(Compute(work => grid.Of(name, UnrecordedAsAbsent, work)).WithInnerLabel(name))
            );
        }
    }
}
