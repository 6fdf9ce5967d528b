using AutoModels.Fitting;
using AutoModels.Fitting.Baselines;
using AutoModels.PowerShell.Binding;
using AutoModels.PowerShell.Binding.Arguments;
using AutoModels.PowerShell.Binding.Paths;
using AutoModels.PowerShell.Fitting;
using AutoModels.Storage;

namespace AutoModels.PowerShell.Storage;

[Cmdlet(VerbsDiagnostic.Test, "SpatialFit")]
[OutputType(typeof(BaselineComparison), typeof(bool))]
public sealed class TestSpatialFit : AutoModelsCmdlet
{
    private Baseline saved = null!;

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("InputObject")]
    [FitArgument]
    public SpatialFit Fit { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 0)]
    public string Baseline { get; set; } = "";

    [Parameter]
    [ValidateRange(0.0, double.MaxValue)]
    [Number]
    public double Tolerance { get; set; } = 1e-5;

    [Parameter]
    public SwitchParameter Quiet { get; set; }

    protected override void BeginProcessing() =>
        saved = Require(() =>
        {
            string file = FilePaths.Single(SessionState, Baseline);
            return Compute(work => BaselineFile.Read(file, work));
        });

    protected override void ProcessRecord() => Attempt(Fit, () =>
        {
            FitRecord current = Compute(_ => FitRecord.Of(Fit));
            var comparison = new BaselineComparison(saved.Counterpart(current), current, Tolerance);
            WriteResult(Quiet ? comparison.IsMatch : comparison);
        });
}
