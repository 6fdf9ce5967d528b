using System.Management.Automation.Host;
using AutoModels.Charts;
using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.PowerShell.Binding;

namespace AutoModels.PowerShell.Charts;

[Cmdlet(VerbsCommon.Show, "SpatialMap")]
[OutputType(typeof(string))]
public sealed class ShowSpatialMap : DataCmdlet
{
    private const int LinesAroundMap = 5;

    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Column { get; set; }

    [Parameter]
    [ValidateRange(10, 10_000)]
    public int? Width { get; set; }

    [Parameter]
    [ValidateRange(1, 10_000)]
    public int? Height { get; set; }

    [Parameter]
    [Alias("NoColor")]
    public SwitchParameter NoColour { get; set; }

    private bool ReachesTerminal => !Console.IsOutputRedirected && Host.Name == "ConsoleHost" && MyInvocation.PipelinePosition == MyInvocation.PipelineLength;

    private bool UsesColour => !NoColour && ReachesTerminal && Host.UI.SupportsVirtualTerminal
        && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
        && PSObject.AsPSObject(GetVariableValue("PSStyle")).Properties["OutputRendering"].Value.ToString() != "PlainText";

    private protected override void Process(SpatialData data) => Show(_ => MapLayer.OfColumn(data, Column));

    private protected override bool TryProcess(object item)
    {
        if (item is SpatialFit fit)
        {
            Show(work => MapLayer.OfFit(fit, Column, work));
        }

        return item is SpatialFit;
    }

    private void Show(Func<Work, MapLayer> layer)
    {
        Size window = ReachesTerminal && Host.UI.RawUI.WindowSize is { Width: > 10, Height: > 10 } size ? size : new(101, 60);
        bool colour = UsesColour;
        WriteObject(Compute(work => new TerminalMap(layer(work), colour).Draw(Width ?? window.Width - 1, Height ?? window.Height - LinesAroundMap).ToArray()), enumerateCollection: true);
    }
}
