using AutoModels.Data;
using AutoModels.Density;
using AutoModels.Density.Points;
using AutoModels.Formulas;

namespace AutoModels.PowerShell.Density;

[Cmdlet(VerbsLifecycle.Invoke, "PointProcessFit")]
[OutputType(typeof(PointProcessFit))]
public sealed class InvokePointProcessFit : DensityFitCmdlet
{
    private protected override void Process(Formula formula, SpatialData data)
    {
        SpatialData mask = GivenMask
            ?? throw Errors.BadArgument(
                "NoMask",
                "Give -Mask the region that was searched for points: a lattice table, or one from New-HabitatMask."
            );
        WriteResult(Compute(work => PointFitter.Fit(data, formula, mask, Ceiling, Bayes, work)));
    }
}
