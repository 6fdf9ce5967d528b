using AutoModels.Charts;
using AutoModels.Charts.Findings;
using AutoModels.Charts.Maps;
using AutoModels.Charts.Maps.Colours;
using AutoModels.Charts.Maps.Layers;
using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.Survey;

namespace AutoModels.PowerShell.Charts;

[Cmdlet(VerbsCommon.Show, "SpatialMap")]
[OutputType(typeof(string))]
public sealed class ShowSpatialMap : DataCmdlet
{
    // The title, the legend and the next prompt.
    private const int LinesAroundMap = 3;
    private MapStyle style = new();

    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Column { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Replicate { get; set; }

    [Parameter]
    public MapScale? Scale { get; set; }

    [Parameter]
    [ValidateCount(1, ScaleRequest.MostBreaks)]
    [Number]
    public double[] Breaks { get; set; } = [];

    [Parameter]
    [ValidateRange(10, 10_000)]
    [Number]
    public int? Width { get; set; }

    [Parameter]
    [ValidateRange(1, 10_000)]
    [Number]
    public int? Height { get; set; }

    [Parameter]
    [Alias("NoColor")]
    public SwitchParameter NoColour { get; set; }

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        style = new() { Scale = Require(() => ScaleRequest.Of(Scale, Breaks)) };
    }

    private protected override void Process(SpatialData data) =>
        Show(_ => [ColumnLayers.Of(data, Column)], caveat: null);

    private protected override bool TryProcess(object item)
    {
        string[] columns = Column is null ? [] : [Column];
        switch (item)
        {
            case SpatialFit fit:
                Show(work => new FitMaps(fit, new(), work).Layers(columns), fit.Caveat());
                return true;
            case AbundanceEstimate estimate:
                Show(_ => AbundanceMaps.Layers(estimate, columns), caveat: null);
                return true;
            default:
                return false;
        }
    }

    private void Show(Func<Work, MapLayer[]> make, string? caveat)
    {
        MapLayer[] layers = Compute(work =>
            make(work).SelectMany(layer => Panels.Of(style.Apply(layer, work), Replicate)).ToArray()
        );
        var terminal = new Terminal(this);
        (bool colour, int width, int height) = (
            !NoColour && terminal.ShowsColour,
            Width ?? terminal.Window.Width - 1,
            Height ?? terminal.Window.Height - LinesAroundMap
        );
        foreach (MapLayer layer in layers)
        {
            WriteWarnings(layer);
            WriteObject(
                Compute(work => new TerminalMap(layer, colour, width, height, work).Lines(caveat).ToArray()),
                enumerateCollection: true
            );
        }
    }
}
