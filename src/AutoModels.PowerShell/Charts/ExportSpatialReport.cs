using AutoModels.Charts.Reports;
using AutoModels.Data;
using AutoModels.Fitting;
using AutoModels.PowerShell.Binding;

namespace AutoModels.PowerShell.Charts;

[Cmdlet(VerbsData.Export, "SpatialReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportSpatialReport : AutoModelsCmdlet
{
    private readonly List<SpatialFit> fits = [];
    private string? file;

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    [ValidateNotNullOrEmpty]
    public string Path { get; set; } = "";

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("InputObject")]
    public SpatialFit[] Fit { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Title { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    protected override void BeginProcessing() => file = Require(() => ChartFile.Approve(this, Path, Force, NoClobber, ".html", ".htm"));

    protected override void ProcessRecord() => fits.AddRange(Fit);

    protected override void EndProcessing()
    {
        if (fits.Count == 0)
        {
            WriteWarning($"There was no fit to report, so '{Path}' was not written.");
        }
        else if (file is not null)
        {
            Attempt(file, () =>
            {
                Compute(work => WholeFile.WriteText(file, writer => HtmlReport.Write(fits, Title, writer, work), work));
                if (PassThru)
                {
                    WriteObject(ChartFile.Item(this, file));
                }
            });
        }
    }
}
