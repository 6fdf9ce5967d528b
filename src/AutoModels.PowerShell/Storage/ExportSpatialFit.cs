using AutoModels.Data.Writing;
using AutoModels.Fitting;
using AutoModels.PowerShell.Binding.Paths;
using AutoModels.PowerShell.Fitting;
using AutoModels.Storage;

namespace AutoModels.PowerShell.Storage;

[Cmdlet(VerbsData.Export, "SpatialFit", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportSpatialFit : GatheredFitsCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    [ValidateNotNullOrEmpty]
    public string Path { get; set; } = "";

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override void Process(IReadOnlyList<SpatialFit> fits)
    {
        if (OutputFile.Approve(this, Path, Force, NoClobber) is not { } file)
        {
            return;
        }

        WriteFile(file, PassThru, work => WholeFile.Write(file, stream => Archive.Write(stream, fits, work), work));
    }
}
