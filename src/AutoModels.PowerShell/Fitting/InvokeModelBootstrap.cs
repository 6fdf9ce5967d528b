using AutoModels.Fitting;
using AutoModels.Fitting.Resampling;

namespace AutoModels.PowerShell.Fitting;

[Cmdlet(VerbsLifecycle.Invoke, "ModelBootstrap")]
[OutputType(typeof(SpatialFit))]
public sealed class InvokeModelBootstrap : DrawCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("InputObject")]
    [FitArgument]
    public SpatialFit Fit { get; set; } = null!;

    protected override void ProcessRecord() => Attempt(Fit, () =>
        {
            SpatialFit result = Compute(work =>
                Bootstrap.Run(Fit, Request(Bootstrap.Source(Fit).DefaultReplicates), work)
            );
            foreach (string warning in result.Result.Bootstrap!.Warnings)
            {
                WriteWarning(warning);
            }

            WriteObject(result);
        });
}
