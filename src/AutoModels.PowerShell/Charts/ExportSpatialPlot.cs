using System.Collections;
using System.Collections.Specialized;
using AutoModels.Charts;
using AutoModels.Charts.Drawing;
using AutoModels.Charts.Maps.Colours;
using AutoModels.Charts.Maps.Layers;
using AutoModels.Data;
using AutoModels.Data.Writing;
using AutoModels.Neighbourhoods;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.PowerShell.Binding.Rows;

namespace AutoModels.PowerShell.Charts;

[Cmdlet(VerbsData.Export, "SpatialPlot", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportSpatialPlot : DataCmdlet
{
    private readonly OrderedDictionary<Type, RowCollector> results = [];
    private ChartChoice choice = null!;
    private string? file;

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    [ValidateNotNullOrEmpty]
    public string Path { get; set; } = "";

    [Parameter]
    public ChartKind? Kind { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] Column { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Replicate { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Landmark { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Outline { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? NameColumn { get; set; }

    [Parameter]
    public MapScale? Scale { get; set; }

    [Parameter]
    [ValidateCount(1, ScaleRequest.MostBreaks)]
    [Number]
    public double[] Breaks { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] Term { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Title { get; set; }

    [Parameter]
    [ValidateRange(320, 4000)]
    [Number]
    public int Width { get; set; } = 760;

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    protected override void BeginProcessing()
    {
        file = Require(() => ChartFile.Approve(this, Path, Force, NoClobber, ".svg"));
        base.BeginProcessing();
        choice = new(
            new()
            {
                Kind = Kind,
                Columns = Column,
                Terms = Term,
                Replicate = Replicate,
                Style = Require(ReadStyle),
            }
        );
    }

    protected override void EndProcessing()
    {
        base.EndProcessing();
        foreach ((Type type, RowCollector rows) in results)
        {
            Attempt(type, () =>
                Add(
                    ToTable(rows) is var table && TableCharts.Kinds(table).Count > 0
                        ? table
                        : throw Errors.Unsupported(
                            "NoSuchChart",
                            $"There is no chart of a {type.Name}. Get-Help Export-SpatialPlot lists what can be drawn."
                        )
                )
            );
        }

        if (file is not null && !choice.IsEmpty)
        {
            Attempt(file, () => Write(file));
        }
    }

    private protected override void Process(SpatialData data) => Add(data);

    private protected override bool TryProcess(object item)
    {
        if (
            item is IDictionary { Count: > 0 } named
            && named.Values.Cast<object?>().All(part => PipelineItem.Unwrap(part) is Neighbourhood)
        )
        {
            item = new NeighbourhoodArgumentAttribute().Transform(null!, named);
        }

        if (
            item is IEnumerable list and not string
            && list.Cast<object?>().ToArray() is [_, ..] items
            && items.All(one => one is not null && PipelineItem.IsOurs(PipelineItem.Unwrap(one)))
        )
        {
            Array.ForEach(items, one => Attempt(one, () => TryProcess(PipelineItem.Unwrap(one!))));
            return true;
        }

        if (!PipelineItem.IsOurs(item) || (item is SpatialData && Data is not null))
        {
            return false;
        }

        if (Data is not null)
        {
            throw PipelineItem.GivenTwice("Things to draw", "Data");
        }

        if (ChartChoice.Knows(item))
        {
            Add(item);
        }
        else if (!choice.TryGather(item))
        {
            Gather(item);
        }

        return true;
    }

    private void Add(object item)
    {
        if (file is not null)
        {
            Compute(work => choice.Add(item, work));
        }
    }

    // A correlogram's lags and the like arrive one by one, and make one table for each type.
    private void Gather(object row)
    {
        var cells = new OrderedDictionary();
        foreach (
            PSPropertyInfo property in PSObject
                .AsPSObject(row)
                .Properties.Where(property => property.Value is null or IConvertible)
        )
        {
            cells[property.Name] = property.Value is double.PositiveInfinity or double.NegativeInfinity
                ? null
                : property.Value;
        }

        results.TryAdd(row.GetType(), new());
        results[row.GetType()].Add(cells, "The pipeline");
    }

    private MapStyle ReadStyle() =>
        new()
        {
            Scale = ScaleRequest.Of(Scale, Breaks),
            Landmarks = Landmark is null ? null : ToTable(Landmark, nameof(Landmark)),
            Outline = Outline is null ? null : ToTable(Outline, nameof(Outline)),
            NameColumn = NameColumn,
        };

    private void Write(string path)
    {
        IReadOnlyList<Chart> charts = Compute(_ => choice.All());
        foreach (string warning in charts.SelectMany(chart => chart.Warnings).Distinct())
        {
            WriteWarning(warning);
        }

        WriteFile(path, PassThru, work =>
            WholeFile.WriteText(path, writer => Markup.Write(Chart.Page(charts, Title, Width, work), writer), work)
        );
    }
}
