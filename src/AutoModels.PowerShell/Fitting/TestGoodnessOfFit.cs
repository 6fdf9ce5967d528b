using AutoModels.Fitting;
using AutoModels.Fitting.Capabilities;
using AutoModels.Fitting.Diagnostics;
using AutoModels.Numerics;
using AutoModels.PowerShell.Binding.Arguments;

namespace AutoModels.PowerShell.Fitting;

[Cmdlet(VerbsDiagnostic.Test, "GoodnessOfFit")]
[OutputType(typeof(GoodnessOfFit))]
public sealed class TestGoodnessOfFit : FitCmdlet
{
    [Parameter]
    [ValidateRange(19, ParameterLimits.Count)]
    [Number]
    public int Count { get; set; } = 499;

    [Parameter]
    [Number]
    public long? Seed { get; set; }

    private protected override void Process(SpatialFit fit)
    {
        var request = new DrawRequest(Seed ?? RandomSource.FreshSeed(), Count);
        GoodnessOfFit[] rows = Compute(work => GoodnessOfFit.Of(fit, request, work));
        foreach (string warning in rows.SelectMany(row => row.Warnings).Distinct())
        {
            WriteWarning(warning);
        }

        WriteObject(rows, enumerateCollection: true);
    }
}
