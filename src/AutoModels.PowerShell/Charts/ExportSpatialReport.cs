using AutoModels.Charts.Reports;
using AutoModels.Data.Writing;
using AutoModels.Fitting;
using AutoModels.PowerShell.Fitting;

namespace AutoModels.PowerShell.Charts;

[Cmdlet(VerbsData.Export, "SpatialReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportSpatialReport : GatheredFitsCmdlet
{
    private string? file;

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    [ValidateNotNullOrEmpty]
    public string Path { get; set; } = "";

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Title { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    protected override void BeginProcessing() =>
        file = Require(() => ChartFile.Approve(this, Path, Force, NoClobber, ".html", ".htm"));

    private protected override void Process(IReadOnlyList<SpatialFit> fits)
    {
        if (file is null)
        {
            return;
        }

        WriteFile(file, PassThru, work =>
            WholeFile.WriteText(file, writer => HtmlReport.Write(fits, Title, writer, work), work)
        );
    }
}
