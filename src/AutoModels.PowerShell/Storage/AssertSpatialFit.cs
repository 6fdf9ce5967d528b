using AutoModels.Fitting;
using AutoModels.Fitting.Baselines;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.PowerShell.Binding.Paths;
using AutoModels.PowerShell.Fitting;
using AutoModels.Storage;

namespace AutoModels.PowerShell.Storage;

[Cmdlet(VerbsLifecycle.Assert, "SpatialFit", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class AssertSpatialFit : GatheredFitsCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ValidateNotNullOrEmpty]
    public string Baseline { get; set; } = "";

    [Parameter]
    [ValidateRange(0.0, double.MaxValue)]
    [Number]
    public double Tolerance { get; set; } = 1e-5;

    [Parameter]
    public SwitchParameter UpdateBaseline { get; set; }

    private protected override void Process(IReadOnlyList<SpatialFit> fits)
    {
        FitRecord[] run = Compute(_ => AutoModels.Fitting.Baselines.Baseline.Record(fits));
        if (UpdateBaseline)
        {
            if (OutputFile.Approve(this, Baseline, force: false, noClobber: false) is { } target)
            {
                Compute(work => BaselineFile.Write(target, run, work));
            }

            return;
        }

        string file = FilePaths.Unescaped(SessionState, Baseline);
        if (!File.Exists(file))
        {
            throw Errors.NotFound(
                "NoBaseline",
                $"There is no baseline '{file}'. Check the results, and then record them with -UpdateBaseline."
            );
        }

        Compute(work => BaselineFile.Read(file, work).Require(run, Tolerance));
    }

    private protected override void Report(ErrorRecord error)
    {
        // A script's error view runs lines together, so a table also goes to the host as it is.
        if (error.Exception.Message.Contains('\n', StringComparison.Ordinal))
        {
            WriteInformation(new HostInformationMessage { Message = error.Exception.Message }, ["PSHOST"]);
        }

        // An error that is written under Stop is the one kind that no preference of the caller can pass over.
        string id = $"{error.FullyQualifiedErrorId},{GetType().FullName}";
        InvokeCommand.InvokeScript(
            "Write-Error -ErrorRecord $args[0] -ErrorAction Stop",
            new ErrorRecord(error.Exception, id, error.CategoryInfo.Category, error.TargetObject)
        );
    }
}
