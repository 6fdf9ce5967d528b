using AutoModels.Charts;
using AutoModels.Charts.Maps;
using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.PowerShell.Binding;

namespace AutoModels.PowerShell.Charts;

[Cmdlet(VerbsCommon.Show, "SpatialMap")]
[OutputType(typeof(string))]
public sealed class ShowSpatialMap : DataCmdlet
{
    // The title, the legend and the next prompt.
    private const int LinesAroundMap = 3;

    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Column { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Replicate { get; set; }

    [Parameter]
    [ValidateRange(10, 10_000)]
    public int? Width { get; set; }

    [Parameter]
    [ValidateRange(1, 10_000)]
    public int? Height { get; set; }

    [Parameter]
    [Alias("NoColor")]
    public SwitchParameter NoColour { get; set; }

    private protected override void Process(SpatialData data) =>
        Show(Compute(_ => MapLayer.OfColumn(data, Column).Split(Replicate)), caveat: null);

    private protected override bool TryProcess(object item)
    {
        if (item is SpatialFit fit)
        {
            FitMaps maps = Compute(work => new FitMaps(fit, work));
            Show(Compute(_ => maps.Layer(Column).Split(Replicate ?? fit.ReplicateColumn)), Chart.CaveatOf(fit));
        }

        return item is SpatialFit;
    }

    private void Show(IReadOnlyList<MapLayer> layers, string? caveat)
    {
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
                Compute(_ => new TerminalMap(layer, colour, width, height).Lines(caveat).ToArray()),
                enumerateCollection: true
            );
        }
    }
}
